"""Lints the Rust adapters, which are packages only once their manifests have cargo's names."""

import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ADAPTERS = ROOT / "suite" / "adapters"
PACKAGES = ROOT / ".tools" / "adapters"

DIRECT_CALL = '\n[[example]]\nname = "direct"\npath = "direct/call.rs"\n'


def lay_out(name: str) -> Path:
    """Makes a package of an adapter, with its direct call as an example, and gives the folder."""
    for folder in (name, "rust"):
        shutil.copytree(ADAPTERS / folder, PACKAGES / folder, dirs_exist_ok=True)
    package = PACKAGES / name
    (package / "manifest.lock").replace(package / "Cargo.lock")
    (package / "Cargo.toml").write_text((package / "manifest.toml").read_text() + DIRECT_CALL)
    return package


def main() -> None:
    subprocess.run(["rustfmt", "--edition=2024", "--check", *ADAPTERS.rglob("*.rs")], check=True)
    for manifest in sorted(ADAPTERS.glob("*/manifest.toml")):
        clippy = ["cargo", "clippy", "--quiet", "--locked", "--bins", "--examples"]
        package = lay_out(manifest.parent.name)
        subprocess.run([*clippy, "--", "-D", "warnings"], cwd=package, check=True)


if __name__ == "__main__":
    main()
