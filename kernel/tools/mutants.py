"""Usage: mutants.py [K/N | survivors]. Mutates the kernel's geometry against the cases alone.

Outcomes add up in .tools/mutants until the geometry changes, so shards can run one by one, and
`survivors` tries again those that no case had caught. The share is judged once all are known.
"""

import csv
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / ".tools" / "mutants"
TREE, KEY, OUTCOMES = WORK / "tree", WORK / "key", WORK / "outcomes.json"
REASONS = Path(__file__).with_name("mutants-survivors.csv")
MUTATED = ["kernel/src/geometry", "kernel/src/numerics"]
LEAST_CAUGHT = 0.95

# Why a mutant may survive. All but an equivalent one count against LEAST_CAUGHT.
KINDS = {
    "equivalent",  # every answer stays within the promised accuracy
    "unasked",  # it changes only a limit, a refusal or a value that no case can ask for
    "gap",  # a case could catch it, and none does
}

# Functions that no case can call: joints, `eval --param`, the printed formulas' quadrature, and
# the search for a design's worst departure.
# Their mutants count in the share of all, and not against LEAST_CAUGHT.
UNCALLED = re.compile(
    r"::(joints|at_parameter|distance_at)\b|integrate_(heading|in_panels)\b|/peak\.rs:"
)

# Nothing that slows a rebuild: no debug information, no checks that a release build lacks.
MANIFEST_PROFILE = "[profile.dev]\ndebug = false\ndebug-assertions = false\noverflow-checks = false"

# A limit on processor time ends an endless loop soon, and unlike a clock is fair on a busy machine.
LIMITS = ["prlimit", "--cpu=30", "--as=2000000000", "--core=0"]


def cargo_mutants(*arguments: str, capture: bool = False) -> subprocess.CompletedProcess[str]:
    files = [f"--file={folder}/**/*.rs" for folder in MUTATED]
    command = ["cargo", "mutants", *files, *arguments]
    environment = {**os.environ, "ANSWER_KEY": str(KEY), "RUST_BACKTRACE": "0"}
    environment["CARGO_TARGET_DIR"] = str(WORK / "target")
    environment["CARGO_INCREMENTAL"] = "1"
    stdout = subprocess.PIPE if capture else None
    return subprocess.run(command, cwd=TREE, env=environment, stdout=stdout, text=True, check=False)


def prepare() -> None:
    """Installs cargo-mutants, writes the cases, and copies the kernel to be mutated in place."""
    os.environ["PATH"] += os.pathsep + str(WORK / "bin")
    if subprocess.run(
        ["cargo", "mutants", "--version"], capture_output=True, check=False
    ).returncode:
        subprocess.run(
            ["cargo", "install", "--locked", "--root", WORK, "cargo-mutants"], check=True
        )
    for folder in (KEY, TREE):
        shutil.rmtree(folder, ignore_errors=True)
    subprocess.run(["cargo", "run", "--quiet", "--", "answer-key", KEY], cwd=ROOT, check=True)
    # Fresh times, or cargo would take the last mutant's build for this kernel's.
    shutil.copytree(ROOT / "kernel", TREE / "kernel", copy_function=shutil.copy)
    shutil.copy(ROOT / "Cargo.lock", TREE)
    workspace = (ROOT / "Cargo.toml").read_text(encoding="utf-8").split("[profile")[0]
    workspace = re.sub(r"(?m)^members = .*", 'members = ["kernel"]', workspace)
    (TREE / "Cargo.toml").write_text(workspace + MANIFEST_PROFILE, encoding="utf-8")
    if shutil.which(LIMITS[0]):
        (TREE / ".cargo").mkdir()
        runner = f"[target.'cfg(unix)']\nrunner = {json.dumps(LIMITS)}\n"
        (TREE / ".cargo" / "config.toml").write_text(runner, encoding="utf-8")


def listed(*arguments: str) -> list[str]:
    listing = cargo_mutants("--list", *arguments, capture=True)
    listing.check_returncode()
    return listing.stdout.splitlines()


def mutate(*arguments: str) -> dict[str, str]:
    """The outcome of each mutant that the arguments choose."""
    options = ["--in-place", "--cap-lints=true", "--timeout=600", f"--output={WORK}"]
    status = cargo_mutants(*options, "--cargo-arg=--test=answer_key", *arguments).returncode
    # 2 and 3 report survivors and timeouts.
    if status not in (0, 2, 3):
        sys.exit(f"cargo mutants failed with status {status}")
    return {
        name: outcome
        for outcome in ("caught", "missed", "timeout", "unviable")
        for name in (WORK / "mutants.out" / f"{outcome}.txt").read_text("utf-8").splitlines()
    }


def fingerprint() -> str:
    sources = sorted(source for folder in MUTATED for source in (TREE / folder).rglob("*.rs"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()


def identity(name: str) -> tuple[str, str, str]:
    """File, change and line of code, which unlike a line number outlast edits elsewhere."""
    file, line, _, change = name.split(":", 3)
    code = (TREE / file).read_text(encoding="utf-8").splitlines()[int(line) - 1]
    return Path(file).name, change.strip(), code.strip()


def complaints(outcomes: dict[str, str], wanted: list[str]) -> list[str]:
    with REASONS.open(encoding="utf-8", newline="") as table:
        rows = [row for row in csv.DictReader(table) if row["kind"] in KINDS and row["reason"]]
    kinds = {(row["file"], row["change"], row["code"]): row["kind"] for row in rows}
    missed = [name for name in wanted if outcomes.get(name) == "missed"]
    survivors = {name: identity(name) for name in missed if not UNCALLED.search(name)}
    found = [
        f"needs a case, or a reason in {REASONS.name}: {name}\n    {key[2]}"
        for name, key in survivors.items()
        if key not in kinds
    ]
    counts = Counter(outcomes.get(name, "not yet run") for name in wanted)
    print(", ".join(f"{count} {outcome}" for outcome, count in sorted(counts.items())))
    if counts["not yet run"]:
        return found
    caught = counts["caught"] + counts["timeout"]
    left = Counter(kinds.get(key, "gap") for key in survivors.values())
    viable = caught + len(missed)
    differing = caught + left.total() - left["equivalent"]
    print(f"survivors: {len(missed) - len(survivors)} in uncalled functions, and {dict(left)}")
    print(f"caught: {caught / viable:.1%} of {viable} viable mutants")
    print(f"caught: {caught / differing:.1%} of the {differing} that are called and not equivalent")
    found += [f"no longer survives: {key}" for key in sorted(kinds.keys() - survivors.values())]
    if caught < LEAST_CAUGHT * differing:
        found.append(f"fewer than {LEAST_CAUGHT:.0%} of those are caught")
    return found


def main(choice: str) -> None:
    shard = re.fullmatch(r"(\d+)/(\d+)", choice)
    if choice not in ("", "survivors") and not (shard and 1 <= int(shard[1]) <= int(shard[2])):
        sys.exit(f"`{choice}` is neither a shard such as 1/4 nor `survivors`")
    prepare()
    geometry = fingerprint()
    earlier: dict[str, Any] = json.loads(OUTCOMES.read_bytes()) if OUTCOMES.exists() else {}
    outcomes: dict[str, str] = earlier.get(geometry, {}) if choice else {}
    wanted = listed()
    if choice == "survivors":
        missed = [name for name in wanted if outcomes.get(name) == "missed"]
        if not missed:
            sys.exit("no survivors are on record for this geometry")
        literal = (re.sub(r"[\\.+*?()|\[\]{}^$]", r"\\\g<0>", name) for name in missed)
        outcomes |= mutate(*(f"--re=^{pattern}$" for pattern in literal))
    elif shard:
        outcomes |= mutate(f"--shard={int(shard[1]) - 1}/{shard[2]}")
    else:
        outcomes |= mutate()
    OUTCOMES.write_text(json.dumps({geometry: outcomes}, indent=1), encoding="utf-8")
    sys.exit("\n".join(complaints(outcomes, wanted)) or None)


if __name__ == "__main__":
    try:
        main(sys.argv[1] if len(sys.argv) > 1 else "")
    except subprocess.CalledProcessError as error:
        sys.exit(str(error))
