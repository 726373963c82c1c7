"""Holds exported case files against IfcOpenShell's validator, EXPRESS rules included."""

import argparse
import collections
import csv
import importlib
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

# IfcOpenShell is not installed where the type checker runs.
ifcopenshell: Any = importlib.import_module("ifcopenshell")
validator: Any = importlib.import_module("ifcopenshell.validate")

#: Rules that are wholly or partly in prose only, or that IfcOpenShell does not check.
UNSEEN_RULES = (
    "dimension",
    "direction-range",
    "duplicate-id",
    "label-length",
    "poly-curve-indices",
    "reference-cycle",
    "syntax",
    "vertical-tangent",
)
NOT_BUILT_IN = "IFC4X3_RC1"


@cache
def rules_of(schema: str) -> dict[str, list[Any]]:
    """IfcOpenShell's compiled EXPRESS rules, by the entity or type that they are about.

    Its own driver compiles them anew for every file, which takes seconds each time.
    """
    module = importlib.import_module(f"ifcopenshell.express.rules.{schema}")
    rules = collections.defaultdict(list)
    for rule in vars(module).values():
        if getattr(rule, "SCOPE", None) in ("file", "entity", "type"):
            rules[getattr(rule, "TYPE_NAME", "")].append(rule)
    return rules


@cache
def lineage(schema: str, name: str) -> list[str]:
    """An entity with its supertypes, or a type with those that it is defined by."""
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(name)
    if declaration.as_entity():
        parent = declaration.supertype()
    else:
        base = declaration.as_type_declaration() and declaration.declared_type().as_named_type()
        parent = base and base.declared_type()
    return [name, *(lineage(schema, parent.name()) if parent else [])]


@cache
def attribute_types(schema: str, name: str) -> list[tuple[str, int]]:
    """For each attribute its named type, if any, and how many lists deep that lies."""
    types = []
    entity = ifcopenshell.schema_by_name(schema).declaration_by_name(name)
    for attribute in entity.all_attributes():
        kind, depth = attribute.type_of_attribute(), 0
        while kind.as_aggregation_type():
            kind, depth = kind.as_aggregation_type().type_of_element(), depth + 1
        named = kind.as_named_type() and kind.as_named_type().declared_type()
        types.append((named.name() if named and not named.as_entity() else "", depth))
    return types


def typed_values(value: Any, name: str, depth: int) -> Iterator[tuple[str, Any]]:
    if depth and isinstance(value, tuple):
        for item in value:
            yield from typed_values(item, name, depth - 1)
    elif isinstance(value, ifcopenshell.entity_instance):
        if not value.id():
            yield value.is_a(), value[0]
    elif value is not None and name:
        yield name, value


def broken_rules(model: Any) -> Iterator[str]:
    schema = model.schema_identifier
    rules = rules_of(schema)
    checks = [(rule, model, "file") for rule in rules[""]]
    for instance in model:
        subjects = [(instance.is_a(), instance)]
        for value, kind in zip(instance, attribute_types(schema, instance.is_a()), strict=False):
            subjects += typed_values(value, *kind)
        checks += [
            (rule, subject, f"#{instance.id()}")
            for name, subject in subjects
            for ancestor in lineage(schema, name)
            for rule in rules[ancestor]
        ]
    ifcopenshell.settings.unpack_non_aggregate_inverses = True
    for rule, subject, place in checks:
        try:
            rule()(subject)
        except Exception as error:  # a rule that cannot be evaluated has not been met either
            yield f"{place}: {rule.__name__} ({type(error).__name__})"
    ifcopenshell.settings.unpack_non_aggregate_inverses = False


def complaints(path: Path) -> list[str]:
    logger = validator.json_logger()
    found: list[str] = []
    # Its own method takes a value such as "2%" in a message for a format.
    logger.log = lambda _, message, *values: found.append(
        " ".join(f"{logger.state.get('instance') or ''} {message} {values or ''}".split())[:300]
    )
    try:
        validator.validate(str(path), logger)
        # The validator leaves this on after a file that it could not read.
        ifcopenshell.ifcopenshell_wrapper.set_feature("use_attribute_value_derived", False)
        return found or list(broken_rules(ifcopenshell.open(str(path))))
    except (ifcopenshell.Error, RuntimeError) as error:
        return [str(error)]


def load_schema(express: Path) -> None:
    """Parses a copy, beside which IfcOpenShell keeps a cache.

    The copy has no functions or rules: they take minutes to parse, and it has them compiled.
    """
    text = express.read_text(encoding="latin-1")
    text = re.sub(r"(?ms)^(FUNCTION|RULE) .*?^END_\1;|^\s*WHERE\s.*?(?=^END_)", "", text)
    copy = Path(sys.prefix, express.name)
    if not copy.exists() or copy.read_text(encoding="latin-1") != text:
        copy.write_text(text, encoding="latin-1")
    ifcopenshell.register_schema(importlib.import_module("ifcopenshell.express").parse(str(copy)))


def outcome(case: dict[str, str], found: list[str]) -> str:
    # The doubts about solids are about their shape, so no such file may break a rule.
    if found and case["case"].startswith("solid-"):
        return "WRONG"
    if case["verdict"] == "open":
        return "open and refused" if found else "open and accepted"
    if case["verdict"] == "valid":
        return "WRONG" if found else "valid and accepted"
    if found:
        return "invalid and refused"
    return "invalid in a way that it cannot see" if case["rule"] in UNSEEN_RULES else "WRONG"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("export", type=Path, help="a folder written by `ifc-gauge export`")
    parser.add_argument("--rc1", type=Path, help=f"{NOT_BUILT_IN}'s EXPRESS; checks only its files")
    arguments = parser.parse_args()
    if arguments.rc1:
        load_schema(arguments.rc1)
    # IfcOpenShell's destructor raises for each file that it could not open.
    sys.unraisablehook = lambda _: None
    counts = collections.Counter[str]()
    index = (arguments.export / "cases.csv").read_text(encoding="utf-8-sig")
    for case in csv.DictReader(index.splitlines()):
        path = arguments.export / case["file"]
        spf = path.suffix.lower() == ".ifc"
        rc1 = f"'{NOT_BUILT_IN}'".encode() in path.read_bytes()
        if not spf or rc1 != bool(arguments.rc1):
            if not arguments.rc1:
                counts[f"{NOT_BUILT_IN if spf else 'ifcXML'}, left to `just corpus`"] += 1
            continue
        if any(int(n) >= 2**32 for n in re.findall(rb"#(\d+)=", path.read_bytes())):
            counts["with instance numbers beyond 32 bits, on which it crashes"] += 1
            continue
        found = complaints(path)
        counts[outcome(case, found)] += 1
        if outcome(case, found) == "WRONG":
            print(f"{case['case']}: {case['verdict']}, but: {'; '.join(found) or 'no complaint'}")
    print(f"IfcOpenShell {ifcopenshell.version}'s validator:")
    for label, count in counts.most_common():
        print(f"{count:6} {label}")
    return int(counts["WRONG"] > 0 or not counts["valid and accepted"])


if __name__ == "__main__":
    sys.exit(main())
