"""What is needed to turn an instance into geometry, in metres and radians."""

from dataclasses import dataclass, field

from .arithmetic import ZERO, Real
from .model import Entity, Model, Units
from .readings import Readings
from .samples import Curve


@dataclass(frozen=True)
class Context:
    model: Model
    units: Units
    readings: Readings
    #: The basis curves evaluated so far, since hundreds of placements may share one.
    curves: dict[Entity, Curve] = field(default_factory=dict)

    def length(self, entity: Entity, name: str) -> Real:
        return entity.number(name) * self.units.length

    def extent(self, entity: Entity, name: str) -> Real:
        """A length that has no sign."""
        length = self.length(entity, name)
        if length < 0:
            raise entity.error(f"{name} is negative")
        return length

    def point(self, entity: Entity, name: str) -> list[Real]:
        coordinates = entity.numbers(name)
        if len(coordinates) not in (2, 3):
            raise entity.error(f"{name} needs two or three coordinates")
        return [coordinate * self.units.length for coordinate in coordinates]

    def curvature(self, entity: Entity, name: str) -> Real:
        """The inverse of a radius. One that is omitted or zero is infinite."""
        radius = self.length(entity, name) if entity.has(name) else ZERO
        return 1 / radius if radius else ZERO

    def transition_curvatures(self, entity: Entity) -> tuple[Real, Real]:
        """At the start and end of a legacy transition, each signed by its own flag."""

        def signed(end: str) -> Real:
            curvature = self.curvature(entity, f"{end}Radius")
            return curvature if not curvature or entity.flag(f"Is{end}RadiusCCW") else -curvature

        return signed("Start"), signed("End")
