"""A report as one HTML file that needs nothing else."""

import base64
from collections.abc import Sequence
from html import escape

from ...files.summary import Cell, Table, text_of
from ..controls.theme import LIGHT
from .content import Report
from .pictures import Picture

_STYLE = f"""
body {{ font: 15px/1.45 system-ui, sans-serif; color: {LIGHT.text} }}
body {{ max-width: 60rem; margin: 2rem auto; padding: 0 1rem }}
h1 {{ margin-bottom: 0 }}
h2 {{ color: {LIGHT.accent}; border-bottom: 1px solid {LIGHT.grid}; margin-top: 2rem; break-after: avoid }}
p {{ white-space: pre-line }}
.byline {{ color: {LIGHT.muted}; margin-top: .2rem }}
table {{ border-collapse: collapse; margin: 1rem 0; width: 100%; font-variant-numeric: tabular-nums }}
caption {{ text-align: left; font-weight: 600; padding: .3rem 0 }}
th, td {{ text-align: left; padding: .25rem .6rem; vertical-align: top }}
thead th {{ border-bottom: 1px solid {LIGHT.border} }}
tbody tr:nth-child(even) {{ background: {LIGHT.block} }}
.number {{ text-align: right; white-space: nowrap }}
img {{ display: block; max-width: 100%; margin: 1rem auto }}
"""


def _row(cells: Sequence[Cell], kinds: Sequence[Cell], tag: str) -> str:
    """A column is right-aligned if its cell in `kinds` is a number."""
    opening = (f"<{tag}>" if isinstance(kind, str) else f'<{tag} class="number">' for kind in kinds)
    return (
        "<tr>"
        + "".join(f"{start}{escape(text_of(cell))}</{tag}>" for start, cell in zip(opening, cells, strict=True))
        + "</tr>"
    )


def _item(item: str | Table | Picture, heading: str) -> str:
    if isinstance(item, str):
        return f"<p>{escape(item)}</p>"
    if isinstance(item, Picture):
        return (
            f'<img alt="{escape(item.title)}" src="data:image/svg+xml;base64,{base64.b64encode(item.svg()).decode()}">'
        )
    kinds = item.rows[0] if item.headings else ("", "")
    caption = "" if item.title == heading else f"<caption>{escape(item.title)}</caption>"
    head = f"<thead>{_row(item.headings, kinds, 'th')}</thead>" if item.headings else ""
    return (
        f"<table>{caption}{head}<tbody>\n"
        + "\n".join(_row(row, kinds, "td") for row in item.rows)
        + "\n</tbody></table>"
    )


def as_html(report: Report) -> bytes:
    parts = [
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>{escape(report.title)}</title>',
        f'<meta name="viewport" content="width=device-width"><style>{_STYLE}</style></head><body>',
        f'<h1>{escape(report.title)}</h1><p class="byline">{escape(report.byline)}</p>',
    ]
    for heading, items in report.sections:
        parts += [f"<h2>{escape(heading)}</h2>", *(_item(item, heading) for item in items)]
    return "\n".join([*parts, "</body></html>\n"]).encode()
