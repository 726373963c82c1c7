"""Runs cargo-fuzz, and first installs it into .tools on a machine that lacks it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

VERSION = "0.13.2"
ROOT = Path(__file__).resolve().parent.parent / ".tools" / "cargo-fuzz"


def main() -> int:
    os.environ["PATH"] += os.pathsep + str(ROOT / "bin")
    if shutil.which("cargo-fuzz") is None:
        install = ["cargo", "install", "--locked", "--debug", "--root", str(ROOT)]
        if status := subprocess.call([*install, f"cargo-fuzz@{VERSION}"]):
            return status
    return subprocess.call(["cargo", "fuzz", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
