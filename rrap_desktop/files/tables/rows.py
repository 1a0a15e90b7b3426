"""Which rows are data, and which are comments, totals, footers, hidden, or another table."""

import re
from collections.abc import Mapping

from ...model.base import InputError, quoted
from .cells.sheets import Row, cell_text
from .choices import Answer, NeedsChoiceError, skip_answer, use_answer
from .figures import DASHES, has_figure
from .headers import read_heading
from .notes import Notes
from .progress import ROWS_A_STEP, ReadingSteps, update
from .reading import Reading
from .titles import Setting, settings_in
from .vocabulary.fields import NAME_FIELDS, RATE_FIELDS, SETTING_FIELDS
from .vocabulary.spelling import squashed, words_of
from .vocabulary.words import (
    EXTREMES,
    FOOTERS,
    KIND_OF_EQUIPMENT,
    OVERHEADS,
    PLACEHOLDERS,
    STATISTICS,
    TOTAL_FILLERS,
    TOTALS,
    WHOLES,
)

_COMMENT = re.compile(r"#(?:$|[ #]|[^\W\d_](?![/A-Z]*[!?/]))|//|% |\* |-- |; |[eE]\.g\. |[eE]xample[: ]")
_RULE = re.compile(r"[-=:+_ ]+")
_TOTAL_WORDS = TOTALS | WHOLES | TOTAL_FILLERS
_LONGEST_FOOTER_LABEL = 3  # words
_SETTINGS_WITHIN = 20  # rows


class RowChoices:
    """The user's word on rows. Keys are a number, a range such as 7-9 or 7-, or "hidden"."""

    def __init__(self, wanted: Mapping[str, str]) -> None:
        self.use_hidden = False
        self._ranges: list[tuple[int, float, str]] = []
        for key, verdict in wanted.items():
            match = re.fullmatch(r"(\d{1,9})(-(\d{0,9}))?", str(key).strip())
            if verdict not in ("skip", "use") or not (match or key == "hidden"):
                raise InputError(
                    f"cannot take {quoted(verdict)} for the rows {quoted(key)}; "
                    "give skip or use, for a number, a range such as 7-9, or hidden"
                )
            if match:
                self._ranges.append((int(match[1]), float(match[3] or "inf") if match[2] else int(match[1]), verdict))
            else:
                self.use_hidden = verdict == "use"

    def of(self, row: int) -> str | None:
        for first, last, verdict in reversed(self._ranges):
            if first <= row <= last:
                return verdict
        return None


def is_total_label(text: str) -> bool:
    """Such as "Grand total" or "System MTBF (h)". One word such as "System" could also name a part."""
    words = words_of(re.sub(r"[(\[].*", "", text))
    if words and words[0] in ("subtotal", "zwischensumme"):
        return True
    return _TOTAL_WORDS.issuperset(words) and (
        not TOTALS.isdisjoint(words) or (len(words) > 1 and not WHOLES.isdisjoint(words))
    )


def is_total_or_comment(row: Row) -> bool:
    """As far as its first cell shows."""
    label = next(cell for cell in row.cells if cell != "")
    return isinstance(label, str) and (bool(_COMMENT.match(label)) or is_total_label(label))


def _is_footer_label(text: str) -> bool:
    words = words_of(re.sub(r"[(\[].*", "", text))
    return any("".join(words[:length]) in FOOTERS for length in range(1, _LONGEST_FOOTER_LABEL + 1))


class RowSorter:
    """Goes down the table, keeping the data and the settings, and noting the rest."""

    def __init__(self, reading: Reading, notes: Notes) -> None:
        self.data: list[Row] = []
        self.settings: list[Setting] = []
        self._reading, self._notes = reading, notes
        self._wanted = RowChoices(reading.choices.rows)
        columns = reading.columns
        self._numeric = [i for i, each in enumerate(columns) if each.numeric and each.field not in SETTING_FIELDS]
        self._names, self._rates = reading.having(*NAME_FIELDS), reading.having(*RATE_FIELDS)
        self._others = [i for i, each in enumerate(columns) if each.field and each.field not in ("id", "name")]
        self._usual_gap = reading.body[0].number - reading.header if reading.body and reading.header else 1
        self._apart = False
        """Whether an unusual gap lies between the last row of data and this one."""
        self._in_other_table = False

    def steps(self) -> ReadingSteps[None]:
        reading = self._reading
        self._read_titles()
        self._read_settings_beside()
        previous = reading.body[0].number if reading.body else 0
        for position, row in enumerate(reading.body):
            gap, previous = row.number - previous, row.number
            self._apart = self._apart or (gap > self._usual_gap and bool(self.data))
            self._usual_gap = min(self._usual_gap, gap or self._usual_gap)
            if self._is_data(row):
                self._check_width(row)
                self.data.append(row)
                if any(row.cell(index) != "" for index in self._others):
                    self._apart = False
            if position % ROWS_A_STEP == 0:
                yield update("rows", position, len(reading.body))

    def _read_titles(self) -> None:
        rows = self._reading.above
        for position, row in enumerate(rows):
            below = rows[position + 1] if position + 1 < len(rows) else None
            found = [each for each in settings_in(row, below) if self._wanted.of(each.row) != "skip"]
            self.settings += found
            if not found and all(each.row != row.number for each in self.settings):
                self._notes.skip(row, "above the headings")

    def _read_settings_beside(self) -> None:
        """To the right of the table, past an empty column."""
        columns, rows = self._reading.columns, self._reading.body[:_SETTINGS_WITHIN]
        end = max((index for index, column in enumerate(columns) if column.field), default=0) + 1
        if end < len(columns) and not columns[end].heading and all(row.cell(end) == "" for row in rows):
            for row in rows:
                if self._wanted.of(row.number) != "skip":
                    self.settings += settings_in(Row(row.number, [*[""] * end, *row.cells[end:]]))

    def _is_data(self, row: Row) -> bool:
        if verdict := self._wanted.of(row.number):
            if verdict == "skip":
                self._notes.skip(row, "as asked")
            return verdict == "use"
        if row.number in self._reading.sheet.hidden_rows and not self._wanted.use_hidden:
            self._notes.skip(row, "which is hidden")
            return False
        if not self.data and self._numbers_the_columns(row):
            self._notes.skip(row, "which numbers the columns")
            return False
        figures = [has_figure(row.cell(index)) for index in self._numeric]
        what = self._what_else(row, figures) if any(figures) else self._what_words_are(row)
        if what:
            self._notes.skip(row, what)
        elif what is not None:
            self._notes.skipped.add(row.number)
        return what is None

    def _numbers_the_columns(self, row: Row) -> bool:
        """As printed tables do with "(1) (2) (3)", above rows that start with a name."""
        numbers = [text.strip("()[]") for text in row.texts]
        is_count = len(numbers) > 1 and numbers == [str(each + 1) for each in range(len(numbers))]
        return is_count and any(not has_figure(each.cell(0)) and each.cell(0) for each in self._reading.body[1:2])

    def _labels(self, row: Row) -> list[str]:
        """The row's names, and its first cell if that is text."""
        first = next(cell for cell in row.cells if cell != "")
        names = [row.cell(index) for index in self._names]
        cells = dict.fromkeys(names if has_figure(first) else [first, *names])
        return [cell for cell in cells if isinstance(cell, str) and cell]

    def _what_else(self, row: Row, figures: list[bool]) -> str | None:
        """What a row with numbers is if it is not data. It is "" if there is no need to tell."""
        labels = self._labels(row)
        if self._in_other_table:
            return "in another table"
        if not labels:
            return None
        if _COMMENT.match(labels[0]) and labels[0] == row.texts[0]:
            return "a comment"
        has_rate = any(row.cell(index) not in DASHES for index in self._rates) or not self._rates
        if is_total_label(labels[0]) and (len(labels) == 1 or not TOTALS.isdisjoint(words_of(labels[0]))):
            return "a total"
        if squashed(labels[-1]) in ("total", "subtotal") or (
            not has_rate and not TOTALS.isdisjoint(words_of(labels[0]))
        ):
            return "a total"
        if len(labels) == 1 and self._is_statistic(row, squashed(labels[0])):
            return "a statistic"
        if not has_rate and not OVERHEADS.isdisjoint(word for label in labels for word in words_of(label)):
            return "an overhead"
        if all(figures) and len(figures) > 1 and not self._apart:
            return None
        return self._what_short_row_is(row, labels[0], complete=all(figures))

    def _is_statistic(self, row: Row, label: str) -> bool:
        """A part may be called "Max", but then its figures are its own."""
        if label in EXTREMES:
            return all(any(each.cell(index) == row.cell(index) for each in self.data) for index in self._numeric)
        return label in STATISTICS and len(self.data) > 1

    def _what_short_row_is(self, row: Row, label: str, *, complete: bool) -> str | None:
        """A label with one number may be a setting, a result or a footer."""
        is_pair = len(row.texts) <= 3
        if is_pair and (self._apart or label.isalpha() or " " in label) and len(label) > 1:
            if settings := settings_in(row):
                self.settings += settings
                return ""
            column = read_heading(label)
            if column.certain and column.field in RATE_FIELDS:
                return "a result"
        if _is_footer_label(label) and not complete:
            return "a footer"
        is_lone_footer = len(self._numeric) == 1 and squashed(label) in FOOTERS
        is_shorter = len(row.texts) == 2 and all(len(each.texts) > 2 for each in self.data[-20:])
        is_shorter = is_shorter and (self._apart or self._could_be_footer(row, label))
        if is_lone_footer or (is_shorter and not complete and row.cell(self._names[0] if self._names else 0) == label):
            place = f"{self._reading.sheet.place(row.number)}: {quoted(label)}"
            answers = [skip_answer(row.number), use_answer(row.number)]
            raise NeedsChoiceError(f"{place} could be a part, or a footer.", answers, row=row.number)
        return None

    def _could_be_footer(self, row: Row, label: str) -> bool:
        """No gap sets it apart, but no full row follows, and it does not name a kind of equipment."""
        last = self._reading.body[-_SETTINGS_WITHIN:]
        is_at_end = row in last and all(len(each.texts) <= 2 for each in last if each.number > row.number)
        is_thing = any(word in KIND_OF_EQUIPMENT for word in words_of(label)) or not re.search(r"[^\W\d]{4}", label)
        return len(self.data) > 1 and is_at_end and not is_thing and bool(self._rates)

    def _what_words_are(self, row: Row) -> str | None:
        """What a row with no numbers is if it is not data."""
        texts, reading = row.texts, self._reading
        if all(_RULE.fullmatch(text) for text in texts):
            return ""
        if self._repeats_headings(row):
            self._in_other_table = False
            return ""
        if self._in_other_table:
            return "in another table"
        if _COMMENT.match(texts[0]):
            return "a comment"
        if settings := settings_in(row):
            self.settings += settings
            return ""
        if is_total_label(texts[0]) and not (len(texts) == 1 and TOTALS.isdisjoint(words_of(texts[0]))):
            return "a total"
        if self._heads_another_table(row):
            self._in_other_table = True
            return "the headings of another table"
        if squashed(texts[0]) in FOOTERS or (_is_footer_label(texts[0]) and (":" in texts[0] or self._apart)):
            return "a footer"
        if not any(row.cell(index) not in DASHES for index in self._others):
            names_subsystem = any(row.cell(index) != "" for index in reading.having("id", "name"))
            # A subsystem's name can stand on a line of its own, above its parts.
            return None if reading.lists_parts and len(texts) == 1 and names_subsystem else "with no figures"
        is_prose = reading.sheet.layout in ("spaces", "columns") and not any(map(_is_placeholder, texts))
        is_setting = any(has_figure(row.cell(index)) for index in reading.having(*SETTING_FIELDS))
        return "with no figures" if (is_prose or len(texts) == 1) and not is_setting else None

    def _repeats_headings(self, row: Row) -> bool:
        """With the same units: under others, the numbers would mean something else."""
        columns = [(index, each) for index, each in enumerate(self._reading.columns) if each.field]
        same = [index for index, each in columns if squashed(cell_text(row.cell(index))) == squashed(each.heading)]
        return len(same) > 1 and set(same) >= set(self._numeric)

    def _heads_another_table(self, row: Row) -> bool:
        texts = row.texts
        if len(texts) < 2 or not self.data or any(_is_placeholder(text) or has_figure(text) for text in texts):
            return False
        known = sum(bool(read_heading(text).field) or squashed(text) in FOOTERS for text in texts)
        is_footer = len(texts) == 2 and known == 1 and _is_footer_label(texts[0])
        has_words_for_numbers = any(row.cell(index) not in DASHES for index in self._numeric)
        return not is_footer and has_words_for_numbers and (known > 1 or self._apart)

    def _check_width(self, row: Row) -> None:
        """A separator inside a value shifts all that follows, and shows as a row of the wrong length."""
        sheet, headed = self._reading.sheet, self._reading.headed
        if not headed or sheet.turned or not sheet.layout or sheet.layout == "columns":
            return
        if len(row.cells) == headed or self._wanted.of(row.number):
            return
        filled = max(index for index, cell in enumerate(row.cells) if cell != "") + 1
        without_settings = headed - len(self._reading.having(*SETTING_FIELDS))
        is_short = sheet.layout == "spaces" and filled not in (1, headed, without_settings)
        if is_short or (filled > headed and sheet.layout in ("commas", "spaces")):
            raise NeedsChoiceError(
                f"{sheet.place(row.number)}: has {filled} values under {headed} headings. "
                f"Put quotes round a value that holds {sheet.layout}.",
                [skip_answer(row.number), Answer("Read it as it stands", "rows", "use", str(row.number))],
                row=row.number,
            )


def _is_placeholder(text: str) -> bool:
    return squashed(text) in PLACEHOLDERS or (text.startswith(("#", "?", "=")) and len(text) > 1) or text == "?"
