"""Runs the example adapter, and holds its traffic and the guide's examples to the JSON Schemas."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parents[2]
PROTOCOL = ROOT / "docs" / "protocol"


def relay(log: Path) -> None:
    """Acts as the example adapter, and logs each line in both directions."""
    command = [sys.executable, str(PROTOCOL / "adapter.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as adapter:
        assert adapter.stdin and adapter.stdout
        with log.open("ab", buffering=0) as file:
            for request in sys.stdin.buffer:
                file.write(request)
                if json.loads(request)["command"] != "stop":
                    adapter.stdin.write(request)
                    adapter.stdin.flush()
                    reply = adapter.stdout.readline()
                    file.write(reply)
                    print(reply.decode(), end="", flush=True)


def traffic() -> list[str]:
    """Certifies the example adapter, which must pass."""
    binaries = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "debug"
    os.environ["PATH"] = f"{binaries}{os.pathsep}{os.environ['PATH']}"
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "traffic.jsonl"
        adapter = shlex.join([sys.executable, __file__, str(log)])
        flags = ["--cmd", adapter, "--filter", "horizontal-line/", "--out", folder]
        subprocess.run([str(binaries / "ifc-gauge"), "certify", *flags], check=True)
        return log.read_text(encoding="utf-8").splitlines()


def validate(lines: list[str]) -> None:
    """Checks each message against the schema of its kind; every kind must occur."""
    kinds = set()
    for line in lines:
        message = json.loads(line)
        kind = "request" if "command" in message else "reply" if "seq" in message else "description"
        schema = json.loads((PROTOCOL / f"{kind}.schema.json").read_text(encoding="utf-8"))
        Draft202012Validator(schema).validate(message)
        kinds.add(kind)
    if len(kinds) != 3:
        sys.exit(f"found only these kinds of message: {sorted(kinds)}")


def main() -> None:
    for path in PROTOCOL.glob("*.schema.json"):
        Draft202012Validator.check_schema(json.loads(path.read_text(encoding="utf-8")))
    guide = (ROOT / "docs" / "protocol.md").read_text(encoding="utf-8")
    validate([line for line in guide.splitlines() if line.startswith("{")])
    validate(traffic())


if __name__ == "__main__":
    if len(sys.argv) > 1:
        relay(Path(sys.argv[1]))
    else:
        main()
