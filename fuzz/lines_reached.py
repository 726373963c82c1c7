"""Usage: lines_reached.py [TARGET...]. The line coverage of each corpus in fuzz/corpus.

A corpus that `just fuzz` has not grown yet is its seeds. The lines that no input reaches are
listed in .tools/fuzz-coverage/TARGET.txt.
"""

import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from run import ROOT, TOOLS, write_seeds

WORK = TOOLS / "fuzz-coverage"

# The code that each target aims at, as the starts of its paths.
AIMS = {
    "spf": ["kernel/src/file/spf/"],
    "ifcxml": ["kernel/src/file/xml/"],
    "landxml": ["kernel/src/landxml/"],
    "tables": ["suite/src/sheet/", "suite/src/cases/row", "suite/src/cases/expected"],
    "replies": ["suite/src/wire", "suite/src/judge/mod", "suite/src/judgement"],
    "hostile": ["kernel/src/geometry/", "kernel/src/numerics/"],
    "invariants": ["kernel/src/geometry/", "kernel/src/numerics/"],
}


def llvm_tool(name: str) -> Path:
    libraries = subprocess.check_output(["rustc", "--print", "target-libdir"], text=True)
    tool = Path(libraries.strip()).with_name("bin") / name
    if not tool.exists():
        subprocess.run(["rustup", "component", "add", "llvm-tools"], check=True)
    return tool


def build() -> Path:
    """The program that runs a target on each file of a folder, counting lines as it goes."""
    example = ["cargo", "build", "--quiet", "-p", "ifc-gauge", "--example", "fuzz-replay"]
    environment = {**os.environ, "RUSTFLAGS": "-Cinstrument-coverage"}
    environment["LLVM_PROFILE_FILE"] = str(WORK / "build.profraw")
    subprocess.run([*example, "--target-dir", WORK], cwd=ROOT, env=environment, check=True)
    return WORK / "debug" / "examples" / "fuzz-replay"


def executions(program: Path, target: str) -> dict[tuple[str, int], int]:
    """How often the corpus runs each line that the target aims at."""
    corpus = ROOT / "fuzz" / "corpus" / target
    raw, merged = WORK / f"{target}.profraw", WORK / f"{target}.profdata"
    write_seeds(target, corpus)
    environment = {**os.environ, "LLVM_PROFILE_FILE": str(raw)}
    subprocess.run([program, target, corpus], env=environment, check=True)
    subprocess.run([llvm_tool("llvm-profdata"), "merge", raw, "-o", merged], check=True)
    export = [str(llvm_tool("llvm-cov")), "export", "-format=lcov", f"-instr-profile={merged}"]
    counts: dict[tuple[str, int], int] = defaultdict(int)
    file = ""
    for row in subprocess.check_output([*export, program], text=True).splitlines():
        if row.startswith("SF:"):
            file = Path(os.path.relpath(row[3:], ROOT)).as_posix()
        elif row.startswith("DA:") and file.startswith(tuple(AIMS[target])):
            line, count = row[3:].split(",")
            counts[file, int(line)] += int(count)
    return counts


def main(targets: list[str]) -> None:
    if unknown := set(targets) - AIMS.keys():
        sys.exit(f"there is no target {', '.join(unknown)}; choose from {', '.join(AIMS)}")
    program = build()
    print("| Target | Aims at | Lines | Reached |\n|---|---|--:|--:|")
    for target in targets or AIMS:
        counts = executions(program, target)
        missed = [f"{file}:{line}\n" for (file, line), count in counts.items() if not count]
        (WORK / f"{target}.txt").write_text("".join(missed), encoding="utf-8")
        aims = ", ".join(f"`{aim}`" for aim in AIMS[target])
        share = 1 - len(missed) / len(counts)
        print(f"| `{target}` | {aims} | {len(counts):,} | {share:.1%} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
