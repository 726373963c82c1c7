"""Runs the step of the GitHub Action, with scripts in place of `gh`, `cargo` and the program."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ACTION = Path(__file__).resolve().parents[2] / ".github" / "actions" / "certify"

# Each writes a program that tells where it came from.
PROGRAM = """printf '#!/bin/sh\\necho %s >reports/summary.md\\n'"""
GH = f"""
[ "$1 $2 $3 $5 $7" = "release download v1 o/r ifc-gauge-Linux-X64" ] || exit 1
{PROGRAM} released >"${{10}}"
"""
CARGO = f"""
mkdir -p ifc-gauge/bin
{PROGRAM} built >ifc-gauge/bin/ifc-gauge
chmod +x ifc-gauge/bin/ifc-gauge
"""


def origin(repository: str, ref: str) -> str:
    """Where the program came from, by the job's summary."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "reports").mkdir()
        for tool, script in [("gh", GH), ("cargo", CARGO)]:
            (folder / tool).write_text(f"#!/bin/sh{script}")
            (folder / tool).chmod(0o755)
        variables = {
            "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}",
            "GITHUB_ACTION_PATH": str(ACTION),
            "GITHUB_STEP_SUMMARY": "summary",
            "RUNNER_TEMP": name,
            "RUNNER_OS": "Linux",
            "RUNNER_ARCH": "X64",
            "GAUGE_COMMAND": "adapter",
            "GAUGE_REPOSITORY": repository,
            "GAUGE_REF": ref,
        }
        step: list[str | Path] = ["bash", ACTION / "certify.sh"]
        subprocess.run(step, cwd=folder, env=variables, check=True, stdout=subprocess.DEVNULL)
        return (folder / "summary").read_text().strip()


class Action(unittest.TestCase):
    def test_a_released_program_is_used(self) -> None:
        self.assertEqual(origin("o/r", "v1"), "released")

    def test_a_revision_without_a_release_is_built(self) -> None:
        self.assertEqual(origin("o/r", "main"), "built")

    def test_a_checked_out_action_is_built(self) -> None:
        self.assertEqual(origin("", ""), "built")


if __name__ == "__main__":
    unittest.main()
