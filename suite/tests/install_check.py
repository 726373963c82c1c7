"""Usage: install_check.py MATURIN [wheel]. Installs in three ways, and runs each without sources.

The last commit is installed from git and from its packaged crates. Both are debug builds in the
workspace's target folder, so the dependencies are compiled once. The wheel holds the working
tree's debug build, so it needs no compiling after `cargo build`; `wheel` tries only that way.
"""

import json
import os
import shutil
import stat
import subprocess
import sys
import tarfile
import tempfile
import venv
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


def install_wheel(environment: Path, maturin: Path) -> tuple[Path, dict[str, str]]:
    """The program in a new virtual environment, and variables under which there is no Rust."""
    wheels = environment.with_name("wheels")
    options = ["--quiet", f"--out={wheels}", "--compression-method=stored"]
    run(maturin, "build", *options, folder=ROOT)
    (wheel,) = wheels.glob("*.whl")
    venv.create(environment, with_pip=True)
    scripts = environment / ("Scripts" if os.name == "nt" else "bin")
    variables = os.environ | {"PATH": str(scripts)}
    pip = [str(scripts / "python"), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "install", "--no-index", str(wheel)], env=variables, check=True)
    program = shutil.which("ifc-gauge", path=scripts) or sys.exit(f"{wheel.name} has no command")
    # The library is set up afresh, by the environment's Python.
    return Path(program), variables | {"IFC_GAUGE_CACHE": str(environment.with_name("cache"))}


def remove(folder: Path) -> None:
    def unprotect(retry: Callable[[str], object], path: str, _: object) -> None:
        # Git's objects are read-only, which on Windows stops their removal.
        Path(path).chmod(stat.S_IWRITE)
        retry(path)

    shutil.rmtree(folder, onerror=unprotect)


def certify(program: Path, folder: Path, *arguments: str, env: dict[str, str] | None = None) -> int:
    """How many cases pass, in a run that has no fault and writes its report."""
    out = Path(tempfile.mkdtemp(dir=folder))
    command = [str(program), "certify", *arguments, "--format=json", f"--out={out.name}"]
    printed = subprocess.run(command, cwd=folder, env=env, check=True, stdout=subprocess.PIPE)
    passed: int = json.loads(printed.stdout)["summary"]["pass"]
    if passed == 0 or not (out / "index.html").is_file():
        sys.exit(f"{' '.join(command)} passed no case, or wrote no report")
    return passed


def main(scratch: Path, maturin: Path, is_wheel_alone: bool) -> None:
    sources, elsewhere = scratch / "sources", scratch / "elsewhere"
    elsewhere.mkdir()
    few = ["ifcopenshell", f"--filter={IFCOPENSHELL_CASES}"]
    from_wheel, no_rust = install_wheel(scratch / "venv", maturin)
    passed = certify(from_wheel, elsewhere, *few, env=no_rust)
    print(f"installed from a wheel, with no Rust on the PATH: IfcOpenShell passes {passed} cases")
    if is_wheel_alone:
        return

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

    counts = set()
    for origin, program in [("git", from_git), ("the crates", from_crates)]:
        kernel = certify(program, elsewhere)
        library = certify(program, elsewhere, *few)
        print(f"installed from {origin}: the kernel passes {kernel} cases, IfcOpenShell {library}")
        counts.add((kernel, library))
    if len(counts) > 1:
        sys.exit("the two installations differ in their cases")
    if passed != library:
        sys.exit("the wheel gives another result")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="ifc-gauge-install-") as name:
        try:
            main(Path(name).resolve(), Path(sys.argv[1]).absolute(), sys.argv[2:] == ["wheel"])
        except subprocess.CalledProcessError as error:
            sys.exit(str(error))
