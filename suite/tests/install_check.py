"""Installs the last commit from git and from its packaged crates, then runs both without sources.

Both are debug builds in the workspace's target folder, so the dependencies are compiled once.
"""

import json
import os
import shutil
import stat
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
CARGO_HOME = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
CARRIED = ["LICENSE-APACHE", "LICENSE-MIT", "README.md"]
IFCOPENSHELL_CASES = "horizontal-line/east@"

# A packaged crate has no profiles. These are the workspace's, less the incremental cache.
PROFILE = [
    '--config=profile.dev.debug="line-tables-only"',
    '--config=profile.dev.package."*".debug=false',
    "--config=profile.dev.incremental=false",
]


def run(*command: str | Path, folder: Path) -> None:
    subprocess.run(command, cwd=folder, check=True)


def install(root: Path, *source: str | Path) -> Path:
    options = ["--quiet", "--locked", "--debug", f"--target-dir={TARGET}", f"--root={root}"]
    run("cargo", "install", *options, *PROFILE, *source, folder=root.parent)
    return root / "bin" / "ifc-gauge"


def unpack(name: str, crates: Path, into: Path) -> Path:
    (crate,) = crates.glob(f"{name}-[0-9]*.crate")
    with tarfile.open(crate) as archive:
        archive.extractall(into, filter="data")
    folder = into / crate.stem
    for carried in CARRIED:
        packed = folder / carried
        if not packed.is_file() or len(packed.read_bytes().splitlines()) < 2:
            sys.exit(f"{crate.name} lacks {carried}, or holds only a link to it")
    return folder


def install_packaged(root: Path, clone: Path, sources: Path) -> Path:
    crates = sources / "target" / "package"
    options = ["--quiet", "--locked", "--no-verify", f"--target-dir={crates.parent}"]
    run("cargo", "package", "--workspace", *options, folder=clone)
    kernel, suite = (unpack(name, crates, sources) for name in ["ifc-gauge-kernel", "ifc-gauge"])
    # Until the kernel is published, the registry cannot supply it.
    patch = f"--config=patch.crates-io.ifc-gauge-kernel.path={json.dumps(str(kernel))}"
    run("cargo", "update", "--quiet", "--workspace", patch, folder=suite)
    remove(clone)
    return install(root, patch, "--path", suite)


def remove(folder: Path) -> None:
    def unprotect(retry: Callable[[str], object], path: str, _: object) -> None:
        # Git's objects are read-only, which on Windows stops their removal.
        Path(path).chmod(stat.S_IWRITE)
        retry(path)

    shutil.rmtree(folder, onerror=unprotect)


def certify(program: Path, folder: Path, *arguments: str) -> int:
    """How many cases pass, in a run that has no fault and writes its report."""
    out = Path(tempfile.mkdtemp(dir=folder))
    command = [str(program), "certify", *arguments, "--format=json", f"--out={out.name}"]
    printed = subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout
    passed: int = json.loads(printed)["summary"]["pass"]
    if passed == 0 or not (out / "index.html").is_file():
        sys.exit(f"{' '.join(command)} passed no case, or wrote no report")
    return passed


def main(scratch: Path) -> None:
    sources, elsewhere = scratch / "sources", scratch / "elsewhere"
    # Cargo names its own copies after the clone, so a unique name finds just those.
    clone = sources / scratch.name
    run("git", "clone", "--quiet", ROOT, clone, folder=scratch)
    try:
        from_git = install(scratch / "git", "--git", clone.as_uri(), "ifc-gauge")
    finally:
        for copy in CARGO_HOME.glob(f"git/*/{clone.name}-*"):
            remove(copy)
    from_crates = install_packaged(scratch / "crates", clone, sources)
    remove(sources)

    elsewhere.mkdir()
    counts = set()
    for origin, program in [("git", from_git), ("the crates", from_crates)]:
        kernel = certify(program, elsewhere)
        library = certify(program, elsewhere, "ifcopenshell", f"--filter={IFCOPENSHELL_CASES}")
        print(f"installed from {origin}: the kernel passes {kernel} cases, IfcOpenShell {library}")
        counts.add((kernel, library))
    if len(counts) > 1:
        sys.exit("the two installations differ in their cases")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="ifc-gauge-install-") as name:
        try:
            main(Path(name).resolve())
        except subprocess.CalledProcessError as error:
            sys.exit(str(error))
