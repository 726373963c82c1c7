"""The adapter for Assimp, by way of its binding assimp-py."""

import ctypes
from importlib.metadata import version

import assimp_py
from protocol import Json, mesh, serve

DESCRIPTION = {
    "name": "assimp",
    # The binding has no call for it.
    "version": "5.4.3",
    "language": "C++",
    "notes": [
        f"The library is called through assimp-py {version('assimp-py')}, with its default "
        "settings and the steps Triangulate and PreTransformVertices.",
        "It gives only meshes, in single precision and with Y up. The adapter turns them to Z up.",
        "Its importer takes IFC2X3 and refuses every other schema.",
    ],
    "capabilities": {"dialects": ["ifc2x3"], "questions": ["solid"]},
}

LogFunction = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p)


class LogStream(ctypes.Structure):
    _fields_ = (("callback", LogFunction), ("user", ctypes.c_void_p))


log: list[str] = []
stream = LogStream(LogFunction(lambda line, _: log.append(line.decode(errors="replace"))))


def listen() -> None:
    """Only its log says what the library skips. The binding hides that, but for its C function."""
    library = ctypes.CDLL(assimp_py.assimp_py.__file__)
    if hasattr(library, "aiAttachLogStream"):
        library.aiAttachLogStream(ctypes.byref(stream))


def solid(request: Json) -> Json:
    """The scene has no instance numbers, so this is all of it: each file holds one product."""
    steps = assimp_py.Process_Triangulate | assimp_py.Process_PreTransformVertices
    log.clear()
    try:
        scene = assimp_py.import_file(request["file"], steps)
    except RuntimeError as error:
        return {"rejected": str(error)}
    declined = [line for line in log if "skipping unknown" in line or "cannot use" in line]
    if declined and not scene.meshes:
        return {"unsupported": declined[0].split(":", 1)[1].strip()}
    return mesh(
        (
            ((x, -south, up) for x, up, south in in_threes(part.vertices)),
            in_threes(part.indices),
        )
        for part in scene.meshes
    )


def in_threes(values: memoryview) -> list[tuple[float, float, float]]:
    return list(zip(values[::3], values[1::3], values[2::3], strict=True))


if __name__ == "__main__":
    serve(DESCRIPTION, solid, listen)
