"""Usage: run.py TARGET SECONDS. Fuzzes a target on every core. Installs cargo-fuzz if need be."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

VERSION = "0.13.2"
ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT / ".tools"
CORES = os.cpu_count() or 1

# Tracing comparisons doubles the time of an input, and the dictionaries hold the words that it
# would find. Cargo.toml keeps the checks that `--release` would drop. With more than the default
# of one codegen unit the build is faster, but nothing is inlined across units.
BUILD = ["--sanitizer=none", "--release", "--no-trace-compares"]
# libFuzzer walks the whole table of program counters for each input that it keeps, only to print
# `cov`. Indirect calls and the depth of the stack add little to what the edges tell.
COVERAGE = ["level=3", "pc-table=false", "stack-depth=false"]
ENVIRONMENT = {"RUSTFLAGS": " ".join(f"-Cllvm-args=-sanitizer-coverage-{it}" for it in COVERAGE)}
if os.name == "posix":
    ENVIRONMENT["RUSTC_WRAPPER"] = str(ROOT / "fuzz" / "untraced.py")
LIMITS = ["-timeout=20", "-rss_limit_mb=2048", "-max_len=16384", "-print_final_stats=1"]


def cargo_fuzz(*arguments: str, environment: dict[str, str], tree: Path = ROOT) -> None:
    installed = TOOLS / "cargo-fuzz"
    os.environ["PATH"] += os.pathsep + str(installed / "bin")
    if shutil.which("cargo-fuzz") is None:
        install = ["cargo", "install", "--locked", "--debug", "--root", str(installed)]
        subprocess.run([*install, f"cargo-fuzz@{VERSION}"], check=True)
    subprocess.run(
        ["cargo", "fuzz", *arguments], cwd=tree, env=os.environ | environment, check=True
    )


def write_seeds(target: str, corpus: Path, tree: Path = ROOT) -> None:
    example = ["cargo", "run", "--quiet", "--example", "fuzz-seeds"]
    subprocess.run([*example, "--", target, corpus], cwd=tree, check=True)


def options(target: str, seconds: str, tree: Path = ROOT) -> list[str]:
    dictionary = tree / "fuzz" / "dictionaries" / f"{target}.dict"
    words = [f"-dict={dictionary}"] if dictionary.exists() else []
    return [f"-max_total_time={seconds}", *LIMITS, *words]


def schedule(target: str) -> list[str]:
    """How libFuzzer keeps and picks its inputs."""
    # Running what the other processes add would repeat their work. The next run starts from it all.
    flags = ["-reload=0"]
    # The entropic schedule is slow, but pays where inputs differ widely in cost, since it can
    # favour the quick ones. It counts every rare feature of every input, so few are called rare.
    if target == "hostile":
        flags += ["-entropic_scale_per_exec_time=1", "-entropic_feature_frequency_threshold=15"]
    else:
        flags += ["-entropic=0"]
    # An invariant fails on rare numbers rather than on a new path, so its inputs stay long.
    if target == "invariants":
        return [*flags, "-reduce_inputs=0"]
    # Counting how often a path is taken fills the corpus with long inputs that only repeat
    # themselves. The shortest input for each path reaches more of them in the same time.
    return [*flags, "-use_counters=0", "-shrink=1"]


def program(target: str, tree: Path = ROOT) -> Path:
    suffix = ".exe" if os.name == "nt" else ""
    return next((tree / "fuzz" / "target").glob(f"*/release/{target}{suffix}"))


def run_together(commands: list[list[str]]) -> int:
    """Runs them until all have ended or one has failed, and returns its exit status."""
    running = [subprocess.Popen(command) for command in commands]
    try:
        while True:
            statuses = [process.poll() for process in running]
            if any(statuses) or None not in statuses:
                return next(filter(None, statuses), 0)
            time.sleep(0.1)
    finally:
        for process in running:
            process.kill()
            process.wait()


def main(target: str, seconds: str) -> int:
    corpus, artifacts = (ROOT / "fuzz" / folder / target for folder in ("corpus", "artifacts"))
    write_seeds(target, corpus)
    artifacts.mkdir(parents=True, exist_ok=True)
    cargo_fuzz("build", *BUILD, target, environment=ENVIRONMENT)
    command = [str(program(target)), str(corpus), f"-artifact_prefix={artifacts}{os.sep}"]
    command += [*options(target, seconds), *schedule(target)]
    # Each draws its own seed. Only the first shows its progress.
    return run_together([command, *[[*command, "-verbosity=0"]] * (CORES - 1)])


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)
