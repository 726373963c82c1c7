"""Usage: add_target.py TARGET. Installs Rust's standard library for it, unless that is there."""

import shutil
import subprocess
import sys
from pathlib import Path


def main(target: str) -> None:
    question = ["rustc", "--print=target-libdir", f"--target={target}"]
    if Path(subprocess.check_output(question, encoding="utf-8").strip()).is_dir():
        return
    if not shutil.which("rustup") or subprocess.call(["rustup", "target", "add", target]) != 0:
        sys.exit(
            f"Rust's standard library for {target} is missing, and rustup could not add it. "
            f"With Rust from https://rustup.rs and the network, run: rustup target add {target}"
        )


if __name__ == "__main__":
    main(sys.argv[1])
