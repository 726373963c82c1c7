"""IFC instances, however they were written: as a table row, in Part 21 or in ifcXML."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from .arithmetic import ONE, Real, decimal, mp
from .errors import OracleError, located


@dataclass(frozen=True)
class Typed:
    """A value that names its type, such as IfcParameterValue(0.5)."""

    kind: str
    value: "Value"


#: Numbers, booleans and enumeration items stay text until they are asked for.
Value: TypeAlias = "str | Typed | Entity | list[Value] | None"


@dataclass(eq=False)
class Entity:
    """One instance. Its kind is in upper case, and its attribute names are in lower case."""

    kind: str
    label: str
    values: dict[str, Value] = field(default_factory=dict)

    def is_a(self, *kinds: str) -> bool:
        return any(self.kind == kind.upper() for kind in kinds)

    def error(self, cause: str) -> OracleError:
        return OracleError(f"{self.label}: {cause}")

    def has(self, name: str) -> bool:
        return self.values.get(name.lower()) is not None

    def value(self, name: str) -> Value:
        if not self.has(name):
            raise self.error(f"{name} is missing")
        return self.values[name.lower()]

    def word(self, name: str) -> str:
        value = self.value(name)
        if not isinstance(value, str):
            raise self.error(f"{name} is not an enumeration item")
        return value.strip().strip(".").upper()

    def flag(self, name: str) -> bool:
        word = self.word(name)
        if word not in ("T", "TRUE", "1", "F", "FALSE", "0"):
            raise self.error(f"{name} is {word!r}, not true or false")
        return word in ("T", "TRUE", "1")

    def number(self, name: str) -> Real:
        numbers = self.numbers(name)
        if len(numbers) != 1:
            raise self.error(f"{name} is not one number")
        return numbers[0]

    def numbers(self, name: str) -> list[Real]:
        value = self.value(name)
        with located(f"{self.label}: {name}"):
            return numbers_in(value)

    def items(self, name: str) -> list[Value]:
        value = self.value(name)
        return value if isinstance(value, list) else [value]

    def children(self, name: str) -> list["Entity"]:
        items = self.items(name)
        entities = [item for item in items if isinstance(item, Entity)]
        if not items or len(entities) != len(items):
            raise self.error(f"{name} does not refer to instances")
        return entities

    def child(self, name: str) -> "Entity":
        return self.children(name)[0]


def numbers_in(value: Value) -> list[Real]:
    """The numbers of a numeral, a list, a point or a direction, in one flat list."""
    if isinstance(value, str):
        return [decimal(word) for word in value.split()]
    if isinstance(value, Typed):
        return numbers_in(value.value)
    if isinstance(value, list):
        return [number for item in value for number in numbers_in(item)]
    if isinstance(value, Entity) and value.has("Coordinates"):
        return value.numbers("Coordinates")
    if isinstance(value, Entity) and value.has("DirectionRatios"):
        return value.numbers("DirectionRatios")
    raise OracleError("numbers were expected")


@dataclass(frozen=True)
class Units:
    """Metres per length unit and radians per angle unit."""

    length: Real = ONE
    angle: Real = ONE


@dataclass
class Model:
    """The instances of a file, by instance number."""

    instances: dict[int, Entity]

    def all(self, *kinds: str) -> Iterator[Entity]:
        return (entity for entity in self.instances.values() if entity.is_a(*kinds))

    def instance(self, number: int) -> Entity:
        if number not in self.instances:
            raise OracleError(f"there is no instance #{number}")
        return self.instances[number]

    def units(self) -> Units:
        """Only the project's own assignment counts."""
        factors = {
            unit.word("UnitType"): size_of(unit)
            for project in self.all("IfcProject")
            if project.has("UnitsInContext")
            for unit in project.child("UnitsInContext").children("Units")
            if unit.has("UnitType") and unit.word("UnitType") in ("LENGTHUNIT", "PLANEANGLEUNIT")
        }
        return Units(factors.get("LENGTHUNIT", ONE), factors.get("PLANEANGLEUNIT", ONE))


PREFIXES = {
    "EXA": 18, "PETA": 15, "TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1,
    "DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9, "PICO": -12, "FEMTO": -15,
    "ATTO": -18,
}  # fmt: skip


def size_of(unit: Entity) -> Real:
    """In metres or radians."""
    if unit.has("ConversionOffset") and unit.number("ConversionOffset"):
        raise unit.error("a unit of length or angle cannot have an offset other than 0")
    if unit.has("ConversionFactor"):
        measure = unit.child("ConversionFactor")
        return measure.number("ValueComponent") * size_of(measure.child("UnitComponent"))
    if not unit.has("Prefix"):
        return ONE
    if unit.word("Prefix") not in PREFIXES:
        raise unit.error(f"{unit.word('Prefix')} is not an SI prefix")
    return mp.mpf(10) ** PREFIXES[unit.word("Prefix")]
