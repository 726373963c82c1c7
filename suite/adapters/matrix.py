"""Prints the nightly workflow's matrices: every known library, and those that it fuzzes."""

import json
from pathlib import Path

import tomllib


def main() -> None:
    paths = sorted(Path(__file__).parent.glob("*/library.toml"))
    manifests = [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]
    print(f"names={json.dumps([each['name'] for each in manifests])}")
    print(f"fuzzed={json.dumps([each['name'] for each in manifests if each.get('fuzz', True)])}")


if __name__ == "__main__":
    main()
