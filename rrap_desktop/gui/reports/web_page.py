"""A report as one HTML file that needs nothing else."""

import base64
from html import escape

from ...files.report.content import Item, Report
from ...files.report.markup import table_markup
from ...files.summary import Table
from ..controls.theme import LIGHT
from .pictures import picture_of

_STYLE = f"""
body {{ font: 15px/1.45 system-ui, sans-serif; color: {LIGHT.text}; background: {LIGHT.canvas} }}
body {{ max-width: 72rem; margin: 2rem auto; padding: 0 1rem }}
h1 {{ margin-bottom: 0 }}
h2 {{ color: {LIGHT.accent}; border-bottom: 1px solid {LIGHT.grid}; margin-top: 2rem; break-after: avoid }}
h3 {{ font-size: 1rem; margin: 1.5rem 0 0; break-after: avoid }}
p {{ white-space: pre-line }}
nav a {{ color: {LIGHT.accent}; margin-right: 1rem; white-space: nowrap }}
.byline {{ color: {LIGHT.muted}; margin-top: .2rem }}
.scrolling {{ overflow-x: auto; margin: .5rem 0 1rem }}
table {{ border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums }}
th, td {{ text-align: left; padding: .25rem .6rem; vertical-align: top }}
th {{ border-bottom: 1px solid {LIGHT.border}; vertical-align: bottom }}
.facts td:first-child {{ width: 15rem }}
.shaded {{ background: {LIGHT.block} }}
.total {{ font-weight: 600; border-top: 1px solid {LIGHT.border} }}
.number {{ text-align: right }}
td.number {{ white-space: nowrap }}
img {{ display: block; max-width: 100%; margin: 1rem auto }}
"""


def _markup(item: Item, heading: str) -> str:
    if isinstance(item, str):
        return f"<p>{escape(item)}</p>"
    if isinstance(item, Table):
        caption = "" if item.title == heading else f"<h3>{escape(item.title)}</h3>"
        table = table_markup(item, "" if item.headings else ' class="facts"')
        return f'{caption}<div class="scrolling">{table}</div>'
    picture = picture_of(item)
    data = base64.b64encode(picture.svg()).decode()
    return f'<img alt="{escape(picture.title)}" src="data:image/svg+xml;base64,{data}">'


def as_html(report: Report) -> bytes:
    links = (f'<a href="#s{number}">{escape(each.heading)}</a>' for number, each in enumerate(report.sections))
    parts = [
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>{escape(report.title)}</title>',
        f'<meta name="viewport" content="width=device-width"><style>{_STYLE}</style></head><body>',
        f'<h1>{escape(report.title)}</h1><p class="byline">{escape(report.byline)}</p>',
        f"<nav>{' '.join(links)}</nav>",
    ]
    for number, section in enumerate(report.sections):
        parts.append(f'<h2 id="s{number}">{escape(section.heading)}</h2>')
        parts += [_markup(item, section.heading) for item in section.items]
    return "\n".join([*parts, "</body></html>\n"]).encode()
