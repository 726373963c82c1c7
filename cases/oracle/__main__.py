"""Writes NAME.expected.csv beside each case table."""

import argparse
import os
import sys
from pathlib import Path

from . import expected, tables
from .errors import OracleError, located


def _refresh(table: Path, *, check: bool) -> bool:
    """Whether the expected values were already up to date."""
    data = expected.text_of(table).encode()
    target = tables.expected_path(table)
    with located(str(target)):
        if target.exists() and target.read_bytes() == data:
            return True
        if not check:
            temporary = target.with_name(f"{target.name}.{os.getpid()}.tmp")
            try:
                temporary.write_bytes(data)
                temporary.replace(target)
            finally:
                temporary.unlink(missing_ok=True)
    print(f"{target}: out of date; run `just oracle`" if check else f"wrote {target}")
    return False


def main() -> int:
    parser = argparse.ArgumentParser(prog="just oracle", description=__doc__)
    parser.add_argument("path", type=Path, help="a folder of case tables, or one table")
    parser.add_argument("--check", action="store_true", help="compare only, and write nothing")
    arguments = parser.parse_args()
    try:
        found = tables.find(arguments.path)
    except OracleError as error:
        print(error, file=sys.stderr)
        return 2
    current = failed = 0
    for table in found:
        try:
            current += _refresh(table, check=arguments.check)
        except OracleError as error:
            print(error, file=sys.stderr)
            failed += 1
    print(f"tables: {len(found)}, unchanged: {current}, with errors: {failed}", file=sys.stderr)
    if failed:
        return 2
    return 1 if arguments.check and current < len(found) else 0


if __name__ == "__main__":
    sys.exit(main())
