"""Joints in the profile and the cant at which something jumps, is empty or is missing."""

from collections.abc import Iterator

from .case import Case, Group
from .dialects import write
from .file import File, listed
from .route import Route

_GROUP = Group("joint", "joint", "IfcAlignment")
_AT = "17 46 78 104 133 150"
_STOPS = "A segment of no length is taken for the end of its layout."
_ROUTES = (
    ("grade-breaks", "core", "layout legacy geometry",
     "A vertical segment starts with the gradient of the one before.",
     Route(profile=[(40, 0.02), (50, -0.01, -0.01), (60, 0.004, 0.015)])),
    ("cant-steps", "edge", "layout legacy",
     "A cant segment starts with the cant of the one before.",
     Route(cant=[(10, 0), (30, 0), (60, 0.02, 0.1), (50, 0.12, 0.12)])),
    ("empty-first-horizontal", "edge", "layout geometry", _STOPS, Route([(0, 0), *Route.plan])),
    ("empty-first-vertical", "edge", "layout geometry", _STOPS,
     Route(profile=[(0, 0.02), *Route.profile])),
    ("empty-inner-vertical", "edge", "layout geometry", _STOPS,
     Route(profile=[(70, 0.02), (0, 0.02), (80, -0.01)])),
    ("empty-inner-cant", "edge", "layout", _STOPS,
     Route(cant=[(40, 0), (0, 0), (60, 0.12), (50, 0.12)])),
)  # fmt: skip


def _cant_only_in_curves() -> Case:
    cant = [(10, 0), (20, 0.1), (20, 0), (40, 0), (20, -0.08), (40, -0.08)]
    file = write(File("legacy", schema="IFC4X3_RC1"), Route(cant=cant))
    ramps = [name for name, it in file.instances.items() if it.startswith("IFCALIGNMENT2DCANTSEG")]
    kept = [*ramps[:2], *ramps[3:]]
    del file.instances[ramps[2]]
    for name, instance in file.instances.items():
        file.instances[name] = instance.replace(listed(ramps), listed(kept))
    catches = "Cant segments are laid end to end, whatever their StartDistAlong."
    return _GROUP.written("cant-with-a-hole", "edge", catches, file, at="17 43 96 104 133 150")


def cases() -> Iterator[Case]:
    for name, level, dialects, catches, route in _ROUTES:
        yield _GROUP.converted(name, level, catches, dialects, write(File("layout"), route), at=_AT)
    yield _cant_only_in_curves()
