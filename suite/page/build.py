"""Builds target/dist/ifc-gauge.html: one file that holds its styles, scripts and WebAssembly."""

import base64
import gzip
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
WASM = "wasm32-unknown-unknown"
# The usual 1 MB would be less than the command has.
STACK_BYTES = 8 << 20


def run(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def compile_module() -> tuple[str, bytes]:
    """The script that binds the module, and the module."""
    options = ["--quiet", "--locked", f"--target-dir={TARGET}"]
    library = ["-p", "ifc-gauge", "--lib", "--no-default-features", "--features=page"]
    form = ["--release", f"--target={WASM}", "--crate-type=cdylib"]
    stack = f"-Clink-arg=-zstack-size={STACK_BYTES}"
    manifest = f"--manifest-path={HERE / 'bindgen' / 'Cargo.toml'}"
    # Each leaves a core idle for much of its time.
    with ThreadPoolExecutor() as pool:
        binder = pool.submit(run, "cargo", "build", *options, manifest)
        run("cargo", "rustc", *options, *library, *form, "--", stack)
        binder.result()
    module, bound = TARGET / WASM / "release" / "ifc_gauge.wasm", TARGET / WASM / "bound"
    run("cargo", "run", *options, manifest, "--", module, bound)
    return read(bound / "ifc_gauge.js"), (bound / "ifc_gauge_bg.wasm").read_bytes()


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def version() -> str:
    packages = json.loads(run("cargo", "metadata", "--no-deps", "--format-version=1"))["packages"]
    return next(str(package["version"]) for package in packages if package["name"] == "ifc-gauge")


def main() -> None:
    bindings, module = compile_module()
    script = read(HERE / "page.js")
    parts = {
        "style": read(HERE.parent / "templates" / "style.css") + read(HERE / "page.css"),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "worker": bindings + read(HERE / "worker.js"),
        "module": base64.b64encode(gzip.compress(module, mtime=0)).decode(),
        "version": version(),
    }
    for name, text in parts.items():
        if re.search("</script|</style|<!--", text, re.IGNORECASE):
            sys.exit(f"the {name} holds text that would end its element")
    html = re.sub(r"\{\{ (\w+) \}\}", lambda found: parts[found[1]], read(HERE / "page.html"))
    page = TARGET / "dist" / "ifc-gauge.html"
    page.parent.mkdir(exist_ok=True)
    page.write_bytes(html.encode())
    print(f"wrote {page} ({page.stat().st_size / 1e6:.1f} MB)")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(str(error))
