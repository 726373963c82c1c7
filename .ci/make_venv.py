"""Usage: make_venv.py FOLDER REQUIREMENTS. Does nothing if the folder is up to date."""

import os
import subprocess
import sys
import venv
from pathlib import Path


def main(folder: Path, requirements: Path) -> None:
    installed = folder / "installed.txt"
    wanted = requirements.read_bytes()
    if installed.exists() and installed.read_bytes() == wanted:
        return
    print(f"installing {requirements} into {folder}", file=sys.stderr)
    venv.create(folder, with_pip=True, clear=True)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", "-q", "-r", requirements], check=True)
    installed.write_bytes(wanted)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
