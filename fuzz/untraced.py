#!/usr/bin/env python3
"""A wrapper of rustc that leaves libFuzzer's counters out of the crates that only lay out or pack.

They still run and still panic. But a new path in one of them no longer keeps an input.
"""

import os
import sys

UNTRACED = {
    "annotate-snippets",
    "anstyle",
    "askama",
    "memchr",
    "quick-junit",
    "strip-ansi-escapes",
    "unicode-width",
    "vte",
    "zlib-rs",
}

command = sys.argv[1:]
if os.environ.get("CARGO_PKG_NAME") in UNTRACED:
    command = [word for word in command if word != "-Cpasses=sancov-module"]
os.execvp(command[0], command)
