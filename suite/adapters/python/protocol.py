"""The adapter's side of the protocol (docs/protocol.md), shared by the adapters in Python."""

import json
import os
import sys
from collections.abc import Callable, Iterable
from typing import Any

Json = dict[str, Any]
Rows = Iterable[Iterable[float]]


def mesh(parts: Iterable[tuple[Rows, Rows]]) -> Json:
    """The reply for a solid that comes in parts, each with its own vertices and triangles."""
    vertices: list[list[float]] = []
    triangles: list[list[int]] = []
    for points, corners in parts:
        triangles += ([len(vertices) + int(index) for index in row] for row in corners)
        vertices += ([float(value) for value in point] for point in points)
    return {"mesh": {"vertices": vertices, "triangles": triangles}}


def serve(
    description: Json,
    reply_to: Callable[[Json], Json],
    prepare: Callable[[], None] = lambda: None,
) -> None:
    """Answers commands until `stop`. `prepare` runs at `start`, which has the longer deadline."""
    # A library may print from Python and from C; only replies may reach standard output.
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    copy = " (working copy)" if "IFC_GAUGE_SOURCE" in os.environ else ""
    for line in sys.stdin.buffer:
        request = json.loads(line)
        if request["command"] == "stop":
            break
        if request["command"] == "start":
            prepare()
            reply = {"protocol": 1, **description, "version": description["version"] + copy}
        else:
            try:
                reply = reply_to(request)
            except Exception as error:
                reply = {"error": f"{type(error).__name__}: {error}"}
            reply = {"seq": request["seq"], **reply}
        print(json.dumps(reply), file=replies, flush=True)
