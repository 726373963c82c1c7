"""Prints the nightly workflow's matrix: every known library."""

import json
from pathlib import Path

import tomllib


def main() -> None:
    paths = sorted(Path(__file__).parent.glob("*/library.toml"))
    manifests = [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]
    print(f"names={json.dumps([each['name'] for each in manifests])}")


if __name__ == "__main__":
    main()
