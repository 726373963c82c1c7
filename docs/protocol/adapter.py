"""A minimal adapter. Replace `points` with calls to your library."""

import csv
import json
import subprocess
import sys

DESCRIPTION = {
    "protocol": 1,
    "name": "example",
    "version": "1.0",
    "capabilities": {"dialects": ["legacy", "layout"], "quantities": ["position"]},
}


def points(file: str, curve: int, distances: list[float]) -> list[dict[str, float]]:
    """Here `ifc-gauge eval` stands in for the library."""
    at = ",".join(map(repr, distances))
    command = ["ifc-gauge", "eval", file, f"--curve={curve}", f"--at={at}"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if run.returncode != 0:
        raise ValueError(run.stderr)
    rows = csv.DictReader(run.stdout.splitlines())
    return [{axis: float(row[axis]) for axis in "xyz" if row[axis]} for row in rows]


for line in sys.stdin.buffer:
    request = json.loads(line)
    if request["command"] == "start":
        print(json.dumps(DESCRIPTION), flush=True)
    elif request["command"] == "evaluate":
        reply = {"seq": request["seq"]}
        try:
            reply["points"] = points(request["file"], request["curve"], request["distances"])
        except ValueError as why:
            reply["rejected"] = str(why)
        print(json.dumps(reply), flush=True)
