"""The stations of an alignment, from its referents."""

from collections.abc import Iterator
from dataclasses import dataclass

from . import alignments, linear_placement
from .arithmetic import NOISE, PRECISION, ZERO, Real, mp
from .context import Context
from .model import Entity, Typed
from .readings import REJECT

#: A station that differs by less from that of its run only marks a place, in metres.
_AGREEMENT = mp.mpf("1e-3")


@dataclass(frozen=True)
class Referent:
    distance: Real
    station: Real
    is_equation: bool = False
    is_increasing: bool | None = None


@dataclass(frozen=True)
class Run:
    """From `distance` on, the station changes by `sense` for each metre."""

    distance: Real
    station: Real
    sense: int

    def station_at(self, distance: Real) -> Real:
        return self.station + self.sense * (distance - self.distance)


def distance_at(context: Context, alignment: Entity, length: Real, station: Real) -> Real | None:
    """None for a station that an equation skips."""
    runs = runs_of(context, alignment)
    bounds = [ZERO, *(run.distance for run in runs[1:]), length]
    reached = [run.distance + run.sense * (station - run.station) for run in runs]
    found = [
        distance
        for distance, start, end in zip(reached, bounds, bounds[1:], strict=False)
        if start - PRECISION <= distance <= end + PRECISION
    ]
    if not found and (reached[0] < 0 or reached[-1] > length):
        raise alignment.error(f"the station {float(station)} is beyond an end")
    if not found:
        return None
    if found[-1] - found[0] <= 2 * PRECISION:
        return found[0]
    choices = {"refuse": None, "earlier": found[0], "later": found[-1]}
    return choices[context.readings.choose("U30", *choices)]


def runs_of(context: Context, alignment: Entity) -> list[Run]:
    names = ("runs", "every-referent", "rising-again", "unnested-too", "psets-only")
    reading = context.readings.choose("U29", *names)
    referents = sorted(referents_of(context, alignment, reading), key=lambda it: it.distance)
    if not referents:
        context.readings.choose("U29", "runs", REJECT)
        start = ZERO if reading == "psets-only" else _start_dist_along(context, alignment)
        return [Run(ZERO, start, 1)]
    runs: list[Run] = []
    for referent in referents:
        kept = runs[-1].sense if runs else 1
        if referent.is_equation and reading == "rising-again":
            kept = 1
        sense = kept if referent.is_increasing is None else 1 if referent.is_increasing else -1
        if runs and not referent.is_equation and sense == runs[-1].sense:
            jump = abs(referent.station - runs[-1].station_at(referent.distance))
            if reading != "every-referent" or jump <= _AGREEMENT + NOISE:
                continue
        runs.append(Run(referent.distance, referent.station, sense))
    return runs


def referents_of(context: Context, alignment: Entity, reading: str = "runs") -> Iterator[Referent]:
    """Those that have a station."""
    nested = alignments.parts_of(context.model, alignment, "IfcReferent")
    for referent in context.model.all("IfcReferent") if reading == "unnested-too" else nested:
        placement = referent.child("ObjectPlacement")
        if not placement.is_a(*linear_placement.KINDS):
            continue
        is_on_it = linear_placement.basis_of(placement) in alignments.curves_of(alignment)
        if referent not in nested and not is_on_it:
            continue
        distance = linear_placement.distance_along(context, placement)
        stated = _stationing(context, referent)
        if stated.has("Station"):
            sense = (
                stated.flag("HasIncreasingStation") if stated.has("HasIncreasingStation") else None
            )
            yield Referent(
                distance, context.length(stated, "Station"), stated.has("IncomingStation"), sense
            )
        elif referent.has("RestartDistance") and reading != "psets-only":
            yield Referent(distance, context.length(referent, "RestartDistance"), is_equation=True)


def _stationing(context: Context, referent: Entity) -> Entity:
    """The properties of its Pset_Stationing, as if they were attributes."""
    found = Entity("PSET_STATIONING", f"{referent.label}: Pset_Stationing")
    for relation in context.model.all("IfcRelDefinesByProperties"):
        pset = relation.child("RelatingPropertyDefinition")
        if referent in relation.children("RelatedObjects") and _name(pset) == "pset_stationing":
            for single in pset.children("HasProperties"):
                if single.has("Unit"):
                    raise single.error("a property with a unit of its own is not supported")
                value = single.values.get("nominalvalue")
                found.values[_name(single)] = value.value if isinstance(value, Typed) else value
    return found


def _name(entity: Entity) -> str:
    return entity.word("Name").strip("'").lower() if entity.has("Name") else ""


def _start_dist_along(context: Context, alignment: Entity) -> Real:
    plans = [c.child("Horizontal") for c in alignments.curves_of(alignment) if c.has("Horizontal")]
    plans += alignments.parts_of(context.model, alignment, "IfcAlignmentHorizontal")
    return next(
        (context.length(p, "StartDistAlong") for p in plans if p.has("StartDistAlong")), ZERO
    )
