"""Reading a peak table, which has a row for each signal, or a plain list of 13C shifts."""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from molgen.reading.layouts import cell_at
from molgen.reading.rows import Row
from molgen.reading.sheets import Sheet
from molgen.spectra.carbon_lists import read_carbon_list
from molgen.spectra.nmr_data import COSY, HMBC, MAX_SIGNALS, NO_HYDROGEN, CrossPeak, NmrData, Signal
from molgen.spectra.peak_cells import (
    plain_text,
    read_carbon,
    read_count,
    read_hydrogens,
    read_protons,
    with_decimal_points,
)
from molgen.spectra.peak_headings import Column, columns_of
from molgen.spectra.peak_layouts import header_in, rows_of
from molgen.spectra.peak_references import PROTON_SUFFIX, References, key_of
from molgen.utilities.errors import InputError

_FORMULA = re.compile(r"^\W*(?:molecular )?formula[\s:=,;\"]+(C[^\s,;\"]+)", re.I | re.M)
_HETEROATOM = re.compile(r"(?:^|[^A-Za-z])(?:CO?O|[ONS])H|^X", re.I)
_PROTON_MULTIPLICITY = re.compile(r"m\b.*|br.*|[dtq]{2,}.*|.*\d\.\d.*", re.I)
_DEPT_SIGNS = {
    "+": "CH/CH3",
    "up": "CH/CH3",
    "pos": "CH/CH3",
    "-": "CH2",
    "down": "CH2",
    "neg": "CH2",
}


def read_peak_table(content: str | list[Sheet], name: str) -> NmrData:
    sheets = [sheet.rows for sheet in content] if isinstance(content, list) else [rows_of(content)]
    tables = [(rows, at) for rows in sheets if (at := header_in(rows)) is not None]
    if len(tables) > 1:
        raise InputError(f"{name} has peak tables on several sheets; give a file with one")
    if tables:
        rows, at = tables[0]
        above = "\n".join(" ".join(cells) for _, cells in rows[:at])
        if isinstance(content, str):
            above = "\n".join(content.split("\n")[: rows[at][0] - 1])
        data = _Table(name, rows[at], rows[at + 1 :]).read()
    else:
        above = (
            content
            if isinstance(content, str)
            else "\n".join("\t".join(cells) for rows in sheets for _, cells in rows)
        )
        data = NmrData(
            name,
            read_carbon_list(
                re.sub(_FORMULA.pattern + ".*", "", above, flags=_FORMULA.flags), name
            ),
        )
    formula = _FORMULA.search(above)
    return data._replace(formula=formula[1] if formula else None)


class _Table:
    def __init__(self, name: str, header: Row, rows: Sequence[Row]) -> None:
        if len(rows) > 3 * MAX_SIGNALS:
            raise InputError(
                f"{name} has {len(rows):,} rows, and the limit is {MAX_SIGNALS} signals"
            )
        self._name, self._headings = name, header[1]
        # Markdown rules off its header, and some tables give their units below it.
        self._rows = [
            row for row in rows if not re.fullmatch(r"(?:[-:=\s()\[\]]|ppm|Hz)*", "".join(row[1]))
        ]
        self._places = self._find_columns()
        carbons = self._cells(Column.CARBON)
        self._has_decimal_commas = any(re.match(r"-?\d+,\d", cell) for cell in carbons)
        self._signals: list[Signal] = []
        self._signal_of: dict[int, int] = {}  # by line

    def read(self) -> NmrData:
        for row in self._rows:
            with self._at(row):
                self._read_row(row)
        peaks = list(self._peaks())
        for experiment, sources, targets, _ in peaks:
            for end in (sources, targets)[: 1 + (experiment == COSY)]:
                if len(end) == 1 and (own := self._signals[end[0]]).hydrogens != NO_HYDROGEN:
                    some = (own.hydrogens or frozenset(range(4))) - {0}
                    self._signals[end[0]] = own._replace(hydrogens=some)
        return NmrData(self._name, self._signals, peaks)

    @contextmanager
    def _at(self, row: Row) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise InputError(f"{self._name}, line {row[0]}: {error}") from None

    def _find_columns(self) -> dict[Column, list[int]]:
        places: dict[Column, list[int]] = {}
        for i, column in enumerate(columns_of(self._headings)):
            cells = [cell for _, row in self._rows if (cell := plain_text(cell_at(row, i)))]
            if column == Column.MULTIPLICITY:
                is_of_protons = (
                    Column.PROTONS in places
                    and Column.CARBON in places
                    and places[Column.PROTONS] > places[Column.CARBON]
                )
                is_of_protons |= any(map(_PROTON_MULTIPLICITY.fullmatch, cells))
                is_of_carbon = any(cell.startswith("C") for cell in cells) or not is_of_protons
                column = Column.HYDROGENS if is_of_carbon else Column.REMARK
            elif (
                column == Column.PROTONS
                and self._headings[i].lower() in ("h", "protons")
                and all(map(str.isdecimal, cells))
            ):
                column = Column.HYDROGENS
            if column and (cells or column == Column.CARBON):
                places.setdefault(column, []).append(i)
            elif cells and (i or self._headings[i]):
                warnings.warn(
                    f"{self._name}: the column {self._headings[i] or i + 1!r} is not used",
                    stacklevel=1,
                )
            elif cells:
                places[Column.LABEL] = [i]
        # A spreadsheet's own numbering of the rows may stand before the labels.
        places[Column.LABEL] = places.get(Column.LABEL, [])[-1:]
        for column in Column.CARBON, Column.HYDROGENS, Column.COUNT:
            if len(found := places.get(column, [])) > 1:
                one, other = (self._headings[i] for i in found[:2])
                raise InputError(
                    f"{self._name}: both {one!r} and {other!r} could be the column {column.value}; "
                    "keep one"
                )
        return places

    def _cell(self, row: Row, column: Column) -> str:
        return "; ".join(
            filter(None, (plain_text(cell_at(row[1], i)) for i in self._places.get(column, [])))
        )

    def _cells(self, column: Column) -> list[str]:
        return [self._cell(row, column) for row in self._rows]

    def _numbers(self, row: Row, column: Column) -> str:
        text = self._cell(row, column)
        return with_decimal_points(text) if self._has_decimal_commas else text

    def _read_row(self, row: Row) -> None:
        if any(row[1][len(self._headings) :]):
            raise ValueError(
                "it has more cells than the header; put quotes round a cell that has commas"
            )
        label, carbon = self._cell(row, Column.LABEL), self._numbers(row, Column.CARBON)
        protons, integral = read_protons(self._numbers(row, Column.PROTONS))
        hydrogens = read_hydrogens(self._hydrogens_cell(row))
        count = read_count(self._cell(row, Column.COUNT))
        if carbon:
            shift, noted, noted_count = read_carbon(carbon)
            hydrogens, count = noted if hydrogens is None else hydrogens, count or noted_count
            if hydrogens is None and protons:
                hydrogens = frozenset(
                    n for n in (1, 2, 3) if (integral or n) % n == 0 or integral == 1 < n < 3
                )
            elif (
                hydrogens is None
                and Column.PROTONS in self._places
                and Column.HYDROGENS not in self._places
            ):
                hydrogens = frozenset({0})
            if hydrogens == NO_HYDROGEN and (
                protons or self._cell(row, Column.COSY) or self._cell(row, Column.HMBC)
            ):
                raise ValueError(
                    f"the carbon at {shift:g} ppm has no hydrogen, but a 1H shift or correlations; "
                    "a row lists "
                    "what its own protons correlate with, unless the heading is 'HMBC (C→H)'"
                )
            if len(protons) == 2 and hydrogens and 2 in hydrogens and not count:
                hydrogens = frozenset({2})
            # A label such as 2/6 stands for two carbons.
            least = count or len(re.findall(r"(?:^|[/,&]) ?C?-?\d", label)) or 1
            signal = Signal(
                label or str(len(self._signals) + 1),
                shift,
                hydrogens,
                least,
                count is None,
                protons,
            )
        elif not (
            protons
            or any(self._cell(row, c) for c in (Column.COSY, Column.HMBC))
            or (hydrogens and _HETEROATOM.search(label))
        ):
            if hydrogens is not None:
                raise ValueError(
                    "it has no shift; leave out the row of a carbon whose signal was not seen"
                )
            return  # the name of a part of the molecule, a footnote, or a position without carbon
        elif self._continues_last(label, hydrogens):
            last = self._signals.pop()
            signal = last._replace(
                proton_shifts=last.proton_shifts + protons, hydrogens=frozenset({2})
            )
        else:
            hydrogens = hydrogens or frozenset({min(integral or 1, 9)})
            signal = Signal(
                label or f"X{len(self._signals) + 1}", None, hydrogens, count or 1, False, protons
            )
        self._signal_of[row[0]] = len(self._signals)
        self._signals.append(signal)

    def _hydrogens_cell(self, row: Row) -> str:
        """The signs of DEPT-135 are told by a plus somewhere in the column."""
        for i in self._places.get(Column.HYDROGENS, []):
            signs = {cell_at(cells, i).lower() for _, cells in self._rows}
            if "dept" in self._headings[i].lower() and signs & {"+", "up", "pos"}:
                own = cell_at(row[1], i).lower().replace("−", "-").replace("–", "-")
                return _DEPT_SIGNS.get(own, own or "0")
        return self._cell(row, Column.HYDROGENS)

    def _continues_last(self, label: str, hydrogens: frozenset[int] | None) -> bool:
        """Whether a row without a carbon has the second proton of the CH2 group above it."""
        last = self._signals[-1] if self._signals else None
        if (
            not last
            or last.shift is None
            or 2 not in (last.hydrogens or ())
            or len(last.proton_shifts) > 1
        ):
            return False
        if not label:
            return hydrogens is None and bool(self._places[Column.LABEL])
        stem, last_stem = (key_of(PROTON_SUFFIX.sub("", text)) for text in (label, last.label))
        return stem == last_stem or stem in ("b", "β", "α", "ax", "eq")

    def _labels(self) -> Iterator[tuple[str, int]]:
        first_lines: dict[str, int] = {}
        for row in self._rows:
            if (signal := self._signal_of.get(row[0])) is None:
                continue
            own = self._signals[signal]
            if (label := self._cell(row, Column.LABEL)) and first_lines.setdefault(
                label, signal
            ) != signal:
                warnings.warn(f"{self._name}: several rows have the label {label!r}", stacklevel=1)
            yield label or own.label, signal
            # The carbon of the protons 2a and 2b is called 2, unless another row is.
            if len(own.proton_shifts) > 1 and (
                stem := PROTON_SUFFIX.sub("", label)
            ) not in self._cells(Column.LABEL):
                yield stem, signal

    def _peaks(self) -> Iterator[CrossPeak]:
        references = References(self._signals, list(self._labels()), self._has_decimal_commas)
        for column in Column.COSY, Column.HMBC, Column.HMBC_FROM_CARBON:
            by_labels = references.are_labels(self._cells(column))
            for row in self._rows:
                with self._at(row):
                    named = references.read(
                        self._cell(row, column),
                        by_labels=by_labels,
                        of_protons=column != Column.HMBC,
                    )
                    if named and row[0] not in self._signal_of:
                        raise ValueError("it has correlations, but no shift")
                    for others in named:
                        yield self._peak(column, (self._signal_of[row[0]],), others)

    def _peak(self, column: Column, own: tuple[int], others: tuple[int, ...]) -> CrossPeak:
        sources, targets = (others, own) if column == Column.HMBC_FROM_CARBON else (own, others)
        for end, needs_protons in (sources, True), (targets, column == Column.COSY):
            signals = [self._signals[i] for i in end]
            if needs_protons and all(signal.hydrogens == NO_HYDROGEN for signal in signals):
                raise ValueError(
                    f"{column.value} names the protons of {signals[0].label}, which has none"
                )
            if not needs_protons and all(signal.shift is None for signal in signals):
                raise ValueError(
                    f"{column.value} names the carbon of {signals[0].label}, which has none"
                )
        return CrossPeak(COSY if column == Column.COSY else HMBC, sources, targets)
