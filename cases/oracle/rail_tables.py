"""Holds the oracle against the tables that the IFC Rail project's domain experts published."""

import sys
from collections.abc import Callable
from pathlib import Path

from . import alignments, subjects
from .arithmetic import Real, decimal
from .context import Context
from .errors import OracleError, located
from .readings import Readings
from .samples import Curve, Sample

_TOLERANCE = 1e-9


def _worst(table: Path, curve: Curve, values: Callable[[Sample], list[Real]]) -> float:
    rows = [[decimal(cell) for cell in line.split()] for line in table.read_text().splitlines()]
    return max(
        float(abs(ours - theirs))
        for distance, *published in filter(None, rows)
        for ours, theirs in zip(values(curve.at(distance)), published, strict=True)
    )


def _cant(sample: Sample) -> list[Real]:
    if sample.cant_left is None or sample.cant_right is None:
        raise OracleError("the file has no cant")
    return [sample.cant_right - sample.cant_left]


def _errors(table: Path) -> dict[str, float]:
    model = subjects.read_model(table.with_suffix("").with_suffix(".ifc"))
    context = Context(model, model.units(), Readings("layout"))
    alignment = next(model.all("IfcAlignment"))
    layout = alignments.curve_of(context, alignment)
    if table.name.endswith(".cant.txt"):
        return {"cant, layout": _worst(table, layout, _cant)}
    layers = {"layout": layout, "geometry": alignments.represented(context, alignment).plan}
    return {
        f"plan, {layer}": _worst(table, curve, lambda sample: [*sample.point[:2]])
        for layer, curve in layers.items()
    }


def main(folder: Path) -> int:
    results: dict[str, list[float]] = {}
    for table in sorted([*folder.glob("*.plan.txt"), *folder.glob("*.cant.txt")]):
        with located(str(table)):
            for kind, error in _errors(table).items():
                results.setdefault(kind, []).append(error)
                if error > _TOLERANCE:
                    print(f"{table}: {kind}: off by {error:.1e} m")
    if not results:
        raise OracleError(f"{folder}: no NAME.plan.txt or NAME.cant.txt found")
    for kind, errors in sorted(results.items()):
        print(f"oracle, {kind}: {len(errors)} tables, worst {max(errors):.1e} m")
    return int(max(map(max, results.values())) > _TOLERANCE)


if __name__ == "__main__":
    try:
        sys.exit(main(Path(sys.argv[1])))
    except OracleError as fault:
        print(fault, file=sys.stderr)
        sys.exit(2)
