"""What an import assumed or left out, told briefly however long the table is."""

from ...model.base import quoted
from .cells.sheets import Row, Sheet

_MOST_OF_A_KIND = 12


class Notes:
    def __init__(self, sheet: Sheet, first: tuple[str, ...] = ()) -> None:
        self._sheet = sheet
        self._texts = dict.fromkeys(first)
        self._rows: dict[str, list[int]] = {}
        self._skips: dict[int, str] = {}
        self.skipped: set[int] = set()
        """The numbers of the rows that are not data."""

    def add(self, text: str) -> None:
        self._texts[text] = None

    def about(self, row: int, text: str) -> None:
        """The rows of which the same is said share one note."""
        self._rows.setdefault(text, []).append(row)

    def skip(self, row: Row, what: str = "") -> None:
        self.skipped.add(row.number)
        place = self._sheet.place(row.number)
        is_told = len(self._skips) < _MOST_OF_A_KIND
        self._skips[row.number] = f"Skipped {place}{what and ', ' + what}: {quoted(row.texts[0])}." if is_told else ""

    def told(self) -> tuple[str, ...]:
        skips = [text for _, text in sorted(self._skips.items()) if text]
        if untold := [row for row, text in self._skips.items() if not text]:
            skips.append(f"Also skipped, as no data: {self._places(untold)}.")
        about_rows = [f"{self._places(rows).capitalize()}: {text}" for text, rows in self._rows.items()]
        return (*self._texts, *skips, *about_rows)

    def _places(self, rows: list[int]) -> str:
        rows = sorted(set(rows))
        if len(rows) == 1:
            return self._sheet.place(rows[0])
        more = f" and {len(rows) - _MOST_OF_A_KIND:,} more" if len(rows) > _MOST_OF_A_KIND else ""
        return f"{'columns' if self._sheet.turned else 'rows'} {', '.join(map(str, rows[:_MOST_OF_A_KIND]))}{more}"
