"""Import of tables: how fast input past a limit is refused, and how the time grows below the limits."""

import io
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import xlsxwriter

from tests.benchmarks.measuring import heading, row, seconds
from tests.support.workbooks import ods, saved, xls

MOST_SECONDS, MOST_MEGABYTES = 2, 500
HEADINGS = ["Subsystem", "Part", "MTBF (h)", "Cost", "Weight (kg)"]

# In a process of its own, for its peak of memory. The import has one thread, so on an idle machine it takes as long
# as its processor time.
IMPORT = """
import re, sys, time
from pathlib import Path
import rrap_desktop as rrap
import_table, start = rrap.import_table, time.process_time()
try:
    import_table(sys.argv[1], kind=sys.argv[2] or None)
    outcome = "imported"
except rrap.InputError as error:
    outcome = str(error).removeprefix(sys.argv[1] + ": ").splitlines()[0]
status = Path("/proc/self/status")
peak = re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1] if status.exists() else "nan"
print(time.process_time() - start, float(peak) / 1024, outcome)
"""


def parts(count, each=100):
    return [HEADINGS, *([f"S{i // each}", f"Type {i}", 20_000 + i, 5 + i % 97, 1 + i % 13 / 4] for i in range(count))]


def as_csv(rows):
    return "".join(",".join(map(str, cells)) + "\n" for cells in rows).encode()


def as_xlsx(rows):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, cells in enumerate(rows):
            sheet.write_row(number, 0, cells)
    return output.getvalue()


def far_cell_in_xlsx():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    return saved(book)


def far_cell_in_ods():
    far = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row><table:table-row>'
        b'<table:table-cell table:number-columns-repeated="1000"/>'
        b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row></table:table>'
    )
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(ods(parts(3)))) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</table:table>", far))
    return output.getvalue()


def measured(data, kind=""):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "table").write_bytes(data)
        done = subprocess.run([sys.executable, "-c", IMPORT, path, kind], capture_output=True, text=True, check=True)
    taken, megabytes, outcome = done.stdout.strip().split(" ", 2)
    return float(taken), float(megabytes), outcome


PAST_A_LIMIT = {
    "CSV, 90,000 subsystems": lambda: measured(as_csv(parts(90_000, 1))),
    "CSV, 90,000 parts of one subsystem": lambda: measured(as_csv(parts(90_000, 90_000))),
    "CSV, 90,000 parts for the catalogue": lambda: measured(as_csv(parts(90_000)), "catalogue"),
    "CSV, 100,100 parts in 1,001 subsystems": lambda: measured(as_csv(parts(100_100))),
    "CSV, a bill of 90,000 rows": lambda: measured(as_csv([[*HEADINGS[:3], "Qty", "Cost"], *parts(90_000)[1:]])),
    "CSV, 190,000 rows": lambda: measured(as_csv(parts(190_000))),
    "CSV, 900,000 rows": lambda: measured(as_csv(parts(900_000))),
    "CSV, a row of 6,000,000 cells": lambda: measured(as_csv([HEADINGS, [1] * 6_000_000])),
    "xlsx, 90,000 subsystems": lambda: measured(as_xlsx(parts(90_000, 1))),
    "xlsx, 100,100 parts in 1,001 subsystems": lambda: measured(as_xlsx(parts(100_100))),
    "xlsx, 250,000 rows": lambda: measured(as_xlsx(parts(250_000))),
    "xlsx, one far-off cell": lambda: measured(far_cell_in_xlsx()),
    "xls, one far-off cell": lambda: measured(xls(parts(3), change=lambda sheet: sheet.write(65_535, 255, 1))),
    "ods, one far-off cell": lambda: measured(far_cell_in_ods()),
}


def main():
    heading("Past a limit", "Processor time", "Memory", "Within 2 s and 500 MB", "Message")
    for name, measure in PAST_A_LIMIT.items():
        taken, megabytes, outcome = measure()
        is_met = "limit" in outcome and taken <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
        row(name, seconds(taken), f"{megabytes:.0f} MB", "yes" if is_met else "NO", outcome)

    heading("Below the limits", "Rows", "Processor time", "Ten times the rows", "Ratio", "Memory")
    for name, write, kind, count in (
        ("CSV, alternatives", as_csv, "", 10_000),
        ("CSV, catalogue", as_csv, "catalogue", 5_000),
        ("xlsx, alternatives", as_xlsx, "", 10_000),
    ):
        (few, _, outcome), (many, megabytes, last) = (measured(write(parts(n)), kind) for n in (count, 10 * count))
        assert outcome == last == "imported", (outcome, last)
        row(name, f"{count:,}", seconds(few), seconds(many), f"{many / few:.1f}", f"{megabytes:.0f} MB")
