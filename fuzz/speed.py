"""Usage: speed.py SECONDS. Runs four targets beside those of the first release, on Unix.

Each pair runs at the same time, from its own seeds, with the settings of its own `just fuzz`.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from run import BUILD, ROOT, TOOLS, cargo_fuzz, options, schedule, write_seeds

TARGETS = ["spf", "tables", "hostile", "invariants"]
RELEASE = "548aa4b"


class Side(NamedTuple):
    tree: Path
    build: list[str]
    schedule: Callable[[str], list[str]]


RELEASED = Side(TOOLS / f"fuzz-{RELEASE}", ["--sanitizer=none", "--codegen-units=16"], lambda _: [])
PRESENT = Side(ROOT, BUILD, schedule)


def unpack_release() -> None:
    if not RELEASED.tree.exists():
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        RELEASED.tree.mkdir(parents=True)
        subprocess.run(["tar", "-x"], cwd=RELEASED.tree, input=archive, check=True)


def start(side: Side, target: str, seconds: str, folder: Path) -> subprocess.Popen[bytes]:
    binary = next((side.tree / "fuzz" / "target").glob(f"*/release/{target}"))
    flags = [*options(target, seconds, side.tree), *side.schedule(target), "-seed=1"]
    with (folder / "log").open("wb") as log:
        return subprocess.Popen([binary, "corpus", *flags], cwd=folder, stderr=log)


def rate(process: subprocess.Popen[bytes], folder: Path) -> float:
    """Inputs per second of processor time, which other work on the machine changes little."""
    _, status, usage = os.wait4(process.pid, 0)
    log = (folder / "log").read_text(errors="replace")
    executed = re.search(r"number_of_executed_units: (\d+)", log)
    if status or not executed:
        sys.exit(log[-4000:])
    return int(executed[1]) / (usage.ru_utime + usage.ru_stime)


def main(seconds: str) -> None:
    unpack_release()
    sides = [RELEASED, PRESENT]
    for side in sides:
        cargo_fuzz("build", *side.build, tree=side.tree)
    print(f"| Inputs per CPU second | {RELEASE} | Now | Ratio |\n|---|--:|--:|--:|")
    for target in TARGETS:
        with tempfile.TemporaryDirectory() as scratch:
            pairs = [(side, Path(scratch, str(number))) for number, side in enumerate(sides)]
            for side, folder in pairs:
                write_seeds(target, folder / "corpus", side.tree)
            running = [(start(side, target, seconds, folder), folder) for side, folder in pairs]
            before, now = (rate(*each) for each in running)
        print(f"| `{target}` | {before:,.0f} | {now:,.0f} | {now / before:.1f}× |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
