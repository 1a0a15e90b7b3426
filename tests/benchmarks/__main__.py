"""Prints the tables of docs/benchmarks.md. Name parts to run only those."""

import os
import platform
import sys
from importlib import import_module

PARTS = ("proofs", "plants", "responses", "differential", "peers", "core", "tables", "window", "gestures", "frozen")

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {min(unknown)}; the parts are {', '.join(PARTS)}.")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads of numpy would count as processor time
    for part in sys.argv[1:] or PARTS:
        import_module(f"tests.benchmarks.{part}").main()
