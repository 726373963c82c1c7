"""Usage: run.py TARGET SECONDS. Fuzzes one target, and first installs cargo-fuzz if need be."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

VERSION = "0.13.2"
ROOT = Path(__file__).resolve().parent.parent
TOOLS = ROOT / ".tools"

# Tracing comparisons doubles the time of an input, and the dictionaries hold the words that it
# would find. Cargo.toml keeps the checks that `--release` would drop. With more than the default
# of one codegen unit the build is faster, but nothing is inlined across units.
BUILD = ["--sanitizer=none", "--release", "--no-trace-compares"]
LIMITS = ["-timeout=20", "-rss_limit_mb=2048", "-max_len=16384", "-print_final_stats=1"]


def cargo_fuzz(*arguments: str, tree: Path = ROOT) -> None:
    installed = TOOLS / "cargo-fuzz"
    os.environ["PATH"] += os.pathsep + str(installed / "bin")
    if shutil.which("cargo-fuzz") is None:
        install = ["cargo", "install", "--locked", "--debug", "--root", str(installed)]
        subprocess.run([*install, f"cargo-fuzz@{VERSION}"], check=True)
    subprocess.run(["cargo", "fuzz", *arguments], cwd=tree, check=True)


def write_seeds(target: str, corpus: Path, tree: Path = ROOT) -> None:
    example = ["cargo", "run", "--quiet", "--example", "fuzz-seeds"]
    subprocess.run([*example, "--", target, corpus], cwd=tree, check=True)


def options(target: str, seconds: str, tree: Path = ROOT) -> list[str]:
    dictionary = tree / "fuzz" / "dictionaries" / f"{target}.dict"
    words = [f"-dict={dictionary}"] if dictionary.exists() else []
    return [f"-max_total_time={seconds}", *LIMITS, *words]


def schedule(target: str) -> list[str]:
    """How libFuzzer keeps and picks its inputs."""
    # The entropic schedule spends a quarter of the time on counting features, and no other
    # process adds to the corpus.
    flags = ["-entropic=0", "-reload=0"]
    # An invariant fails on rare numbers rather than on a new path, so its inputs stay long.
    if target == "invariants":
        return flags
    # Counting how often a path is taken fills the corpus with long inputs that only repeat
    # themselves. The shortest input for each path reaches more of them in the same time.
    return [*flags, "-use_counters=0", "-shrink=1"]


def main(target: str, seconds: str) -> None:
    write_seeds(target, ROOT / "fuzz" / "corpus" / target)
    cargo_fuzz("run", *BUILD, target, "--", *options(target, seconds), *schedule(target))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)
