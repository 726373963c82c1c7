"""Follows tutorial.md as a reader would, in a folder that it makes afresh.

A `python` block is saved under the last file name in the text before it, and a `diff` block is
applied to that file. Each line of an `sh` block is run, and must exit with 0 or as its comment
says. The lines of a `text` block must be among those that the last command printed, in order.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / ".tools" / "tutorial"
BLOCK = re.compile(r"(.*?)^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
COUNT = r"(?<![\w.])[1-9]\d*(?![\w.])"


def pattern(shown: str) -> str:
    """`...` stands for any text, and a count for any count but 0, since the suite grows."""
    parts = " ".join(shown.split()).split("...")
    return ".*".join(COUNT.join(map(re.escape, re.split(COUNT, part))) for part in parts)


def expect(shown: str, output: str) -> None:
    printed = (" ".join(line.split()) for line in output.splitlines())
    for line in filter(None, shown.splitlines()):
        if not any(re.fullmatch(pattern(line), other) for other in printed):
            sys.exit(f"{output}\ntutorial.md shows a line that was not printed:\n{line}")


def run(command: str) -> str:
    program, *arguments = shlex.split(command, comments=True)
    stated = re.search(r"# exits with (\d+)$", command)
    done = subprocess.run(
        [shutil.which(program) or program, *arguments],
        cwd=FOLDER,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode != (int(stated[1]) if stated else 0):
        sys.exit(f"{done.stdout}{done.stderr}\ntutorial.md: got {done.returncode} from {command}")
    return done.stdout


def patch(file: Path, diff: str) -> None:
    old, new = ("".join(re.findall(rf"(?m)^[ {sign}](.*\n)", diff)) for sign in "-+")
    source = file.read_text(encoding="utf-8")
    if source.count(old) != 1:
        sys.exit(f"tutorial.md: {file.name} does not hold this exactly once:\n{old}")
    file.write_text(source.replace(old, new), encoding="utf-8")


def main() -> None:
    binaries = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "debug"
    os.environ["PATH"] = f"{binaries}{os.pathsep}{os.environ['PATH']}"
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    output = ""
    for text, language, block in BLOCK.findall(page):
        names = re.findall(r"`(\w+\.py)`", text)
        if language == "python":
            (FOLDER / names[-1]).write_text(block, encoding="utf-8")
        elif language == "diff":
            patch(FOLDER / names[-1], block)
        elif language == "sh":
            for command in block.splitlines():
                output = run(command)
        elif language == "text":
            expect(block, output)
        else:
            sys.exit(f"tutorial.md has a block that nothing checks:\n{block}")
    if not output:
        sys.exit("tutorial.md has no command to run")


if __name__ == "__main__":
    main()
