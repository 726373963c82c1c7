"""Usage: validate_ifcxml.py XSD_FOLDER CASES. Holds the ifcXML cases against the XSDs."""

import csv
import importlib
import re
import sys
from functools import cache
from pathlib import Path
from typing import Any

# lxml is not installed where the type checker runs.
etree: Any = importlib.import_module("lxml.etree")

#: An XSD lets every attribute be absent, and libxml2 does not follow an IDREF.
UNSEEN_RULES = ("required-attribute", "dangling-reference", "positive-measure")
#: The XSD of a development build stands in for IFC4X3_ADD2. It does not compile as published.
REPAIRS = (
    (rb"(IFC/RELEASE/IFC4/3/)DEV/\w+", rb"\1ADD2"),
    # Attributes of textures and sites have complex types.
    (rb'(itemType=)"ifc:IfcBinary"', rb'\1"xs:hexBinary"'),
    (rb'(<xs:attribute [^>]*type=)"ifc:IfcCompoundPlaneAngleMeasure"', rb'\1"xs:string"'),
    # IfcSIUnit derives its Dimensions, so its supertype may not require them.
    (rb'name="Dimensions" type="ifc:IfcDimensionalExponents" nillable="true"(?=/>)',
     rb'\g<0> minOccurs="0"'),
)  # fmt: skip


@cache
def schema_for(folder: Path, namespace: str) -> Any:
    for path in sorted(folder.glob("*.xsd")):
        text = path.read_bytes()
        for pattern, replacement in REPAIRS:
            text = re.sub(pattern, replacement, text)
        xsd = etree.fromstring(text)
        if xsd.get("targetNamespace") == namespace:
            return etree.XMLSchema(xsd)
    sys.exit(f"{folder}: no XSD has the namespace {namespace}")


def complaint(folder: Path, path: Path) -> str:
    try:
        document = etree.parse(str(path))
    except etree.XMLSyntaxError as error:
        return str(error)
    schema = schema_for(folder, etree.QName(document.getroot()).namespace)
    return "" if schema.validate(document) else str(schema.error_log[0])


def main(folder: Path, cases: Path) -> int:
    accepted = refused = unseen = wrong = 0
    for table in sorted(cases.rglob("*.csv")):
        for case in csv.DictReader(table.read_text(encoding="utf-8").splitlines()):
            if not case.get("file", "").lower().endswith(".ifcxml"):
                continue
            found = complaint(folder, table.parent / case["file"])
            invalid = case["verdict"] == "invalid"
            if bool(found) == invalid:
                accepted += not invalid
                refused += invalid
            elif invalid and case["rule"] in UNSEEN_RULES:
                unseen += 1
            else:
                wrong += 1
                print(f"{case['id']}: {found or 'invalid, but the XSD accepts it'}")
    print(
        f"ifcXML against the XSDs: {accepted} accepted, {refused} invalid ones refused, "
        f"{unseen} with a fault that an XSD cannot see, {wrong} wrong"
    )
    return int(wrong > 0 or accepted == 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
