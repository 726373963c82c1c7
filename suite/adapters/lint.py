"""Lints and type-checks each library's folder by the toolchain that its manifest names.

Usage: lint.py MYPY. The checks that need a package get a copy of the folder in .tools.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import tomllib

ADAPTERS = Path(__file__).resolve().parent
ROOT = ADAPTERS.parents[1]
COPIES = ROOT / ".tools" / "adapters"
LINTERS = ROOT / ".ci" / "lint"


def run(*command: str | Path, folder: Path = ROOT) -> None:
    subprocess.run(command, cwd=folder, check=True)


def manifest(folder: Path) -> dict[str, Any]:
    return tomllib.loads((folder / "library.toml").read_text(encoding="utf-8"))


def copy(folder: Path) -> Path:
    return Path(shutil.copytree(folder, COPIES / folder.name, dirs_exist_ok=True))


def assembled(folder: Path, shared: str) -> Path:
    """A copy of a script's folder as it is installed: with the shared code and its base's."""
    package = COPIES / folder.name
    for part in (shared, manifest(folder).get("base", folder.name), folder.name):
        shutil.copytree(ADAPTERS / part, package, dirs_exist_ok=True)
    return package


def rust(folder: Path) -> None:
    run("rustfmt", "--edition=2024", "--check", *folder.rglob("*.rs"))
    copy(ADAPTERS / "rust")
    package = copy(folder)
    for suffix in ("toml", "lock"):
        (package / f"crate.{suffix}").replace(package / f"Cargo.{suffix}")
    run("cargo", "clippy", "--quiet", "--locked", "--", "-D", "warnings", folder=package)


def python(folder: Path) -> None:
    # The library is installed only where it runs.
    run(Path(sys.argv[1]).absolute(), "--ignore-missing-imports", assembled(folder, "python"))


def node(folder: Path) -> None:
    package = assembled(folder, "node")
    npm = "npm.cmd" if os.name == "nt" else "npm"
    run(npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund", folder=package)
    settings = {
        "extends": str(LINTERS / "tsconfig.json"),
        "compilerOptions": {"typeRoots": [str(LINTERS / "node_modules" / "@types")]},
        "include": ["."],
    }
    (package / "tsconfig.json").write_text(json.dumps(settings), encoding="utf-8")
    run("node", LINTERS / "node_modules" / "typescript" / "bin" / "tsc", "--project", package)


def main() -> None:
    checks = {"rust": rust, "python": python, "node": node}
    for path in sorted(ADAPTERS.glob("*/library.toml")):
        toolchain = manifest(path.parent)["install"]["toolchain"]
        # C++ is checked only by its compiler, where its library is installed.
        if toolchain != "debian":
            checks[toolchain](path.parent)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(str(error))
