"""Usage: speed.py SECONDS. Runs four targets beside those of the first release, on Unix.

The two take turns, each from its own seeds and with the settings and the cores of its own
`just fuzz`. The targets that make a file from their bytes then run as many inputs again and print
each, to count how many of them differ.
"""

import hashlib
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from run import (
    BUILD,
    CORES,
    ENVIRONMENT,
    ROOT,
    TOOLS,
    cargo_fuzz,
    options,
    program,
    schedule,
    write_seeds,
)

TARGETS = ["spf", "tables", "hostile", "invariants"]
RELEASE = "548aa4b"

# The first and the last line of the file or the curve that a target prints.
PRINTED = {
    "hostile": (rb"ISO-10303-21;", rb"ENDSEC;END-ISO"),
    "invariants": (rb"\w+ \{$", rb"\}$"),
}


class Side(NamedTuple):
    tree: Path
    build: list[str]
    environment: dict[str, str]
    schedule: Callable[[str], list[str]]
    cores: int


class Run(NamedTuple):
    inputs: int
    different: int
    seconds: float
    processor_seconds: float


RELEASED = Side(
    TOOLS / f"fuzz-{RELEASE}", ["--sanitizer=none", "--codegen-units=16"], {}, lambda _: [], 1
)
PRESENT = Side(ROOT, BUILD, ENVIRONMENT, schedule, CORES)


def unpack_release() -> None:
    if not RELEASED.tree.exists():
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        RELEASED.tree.mkdir(parents=True)
        subprocess.run(["tar", "-x"], cwd=RELEASED.tree, input=archive, check=True)


def count_inputs(command: list[str]) -> int:
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    executed = re.search(r"number_of_executed_units: (\d+)", run.stderr)
    if run.returncode or not executed:
        sys.exit(run.stderr[-4000:])
    return int(executed[1])


def printed_inputs(command: list[str], target: str) -> set[bytes]:
    """A hash of each."""
    first, last = map(re.compile, PRINTED[target])
    environment = os.environ | {"IFC_GAUGE_SHOW_INPUT": "1"}
    process = subprocess.Popen(command, env=environment, stderr=subprocess.PIPE)
    seen: set[bytes] = set()
    lines: list[bytes] = []
    for line in process.stderr or []:
        if first.match(line):
            lines.clear()
        lines.append(line)
        if last.match(line):
            seen.add(hashlib.sha256(b"".join(lines)).digest())
    if process.wait():
        sys.exit(b"".join(lines)[-4000:].decode(errors="replace"))
    return seen


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(side: Side, target: str, seconds: str, scratch: Path) -> Run:
    def commands(corpus: Path, seconds: str) -> list[list[str]]:
        shutil.copytree(scratch / "seeds", corpus)
        command = [str(program(target, side.tree)), str(corpus), *side.schedule(target)]
        command += [f"-artifact_prefix={artifacts}/", *options(target, seconds, side.tree)]
        return [[*command, f"-seed={core + 1}"] for core in range(side.cores)]

    artifacts = side.tree / "fuzz" / "artifacts" / target
    artifacts.mkdir(parents=True, exist_ok=True)
    write_seeds(target, scratch / "seeds", side.tree)
    with ThreadPoolExecutor(side.cores) as pool:
        timed = commands(scratch / "timed", seconds)
        start, used = time.perf_counter(), processor_seconds()
        counts = list(pool.map(count_inputs, timed))
        run = Run(sum(counts), 0, time.perf_counter() - start, processor_seconds() - used)
        if target not in PRINTED:
            return run
        again = zip(commands(scratch / "printed", "0"), counts, strict=True)
        printed = pool.map(lambda it: printed_inputs([*it[0], f"-runs={it[1]}"], target), again)
        return run._replace(different=len(set().union(*printed)))


def print_row(name: str, runs: list[Run], count: Callable[[Run], int]) -> None:
    before, now = (count(run) / run.seconds for run in runs)
    core_before, core_now = (count(run) / run.processor_seconds for run in runs)
    ratios = f"{now / before:.1f}× | {core_now / core_before:.1f}×"
    print(f"| {name} | {before:,.0f} | {now:,.0f} | {ratios} |", flush=True)


def main(seconds: str) -> None:
    unpack_release()
    sides = [RELEASED, PRESENT]
    for side in sides:
        cargo_fuzz("build", *side.build, environment=side.environment, tree=side.tree)
    print(f"| Inputs a second | {RELEASE} | Now | Ratio | Ratio per core |\n|---|--:|--:|--:|--:|")
    for target in TARGETS:
        runs = []
        for side in sides:
            with tempfile.TemporaryDirectory() as scratch:
                runs.append(measure(side, target, seconds, Path(scratch)))
        print_row(f"`{target}`", runs, lambda run: run.inputs)
        if target in PRINTED:
            print_row(f"`{target}`, different ones", runs, lambda run: run.different)


if __name__ == "__main__":
    main(sys.argv[1])
