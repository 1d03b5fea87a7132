"""Reading a peak table, which has a row for each signal, or a plain list of 13C shifts."""

import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from molgen.reading.rows import Row
from molgen.reading.sheets import Sheet
from molgen.spectra.carbon_lists import read_carbon_list
from molgen.spectra.nmr_data import COSY, HMBC, MAX_SIGNALS, NO_HYDROGEN, CrossPeak, NmrData, Signal
from molgen.spectra.peak_cells import (
    letters_count_hydrogens,
    read_carbon,
    read_count,
    read_protons,
)
from molgen.spectra.peak_columns import PeakColumns
from molgen.spectra.peak_headings import Column
from molgen.spectra.peak_layouts import header_in, rows_of
from molgen.spectra.peak_references import PROTON_SUFFIX, References, key_of
from molgen.utilities.errors import InputError

_FORMULA = re.compile(r"^\W*(?:molecular )?formula[\s:=,;\"]+(C[^\s,;\"]+)", re.I | re.M)
_HETEROATOM = re.compile(r"(?:^|[^A-Za-z])(?:CO?O|[ONS])H([23])?|^X", re.I)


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
        self._name, self._columns = name, PeakColumns(name, header[1], rows)
        self._rows, self._cell = self._columns.rows, self._columns.cell
        self._has_letters = letters_count_hydrogens(self._columns.cells(Column.CARBON))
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

    def _read_row(self, row: Row) -> None:
        if any(row[1][len(self._columns.headings) :]):
            raise ValueError(
                "it has more cells than the header; put quotes round a cell that has commas"
            )
        label, hydrogens = self._cell(row, Column.LABEL), self._columns.hydrogens(row)
        has_protons = any(self._cell(row, c) for c in (Column.PROTONS, Column.COSY, Column.HMBC))
        if self._cell(row, Column.CARBON):
            signal = self._carbon(row, has_protons)
        elif has_protons or (hydrogens and _HETEROATOM.search(label)):
            signal = self._protons(row)
        elif hydrogens is not None:
            raise ValueError(
                "it has no shift; leave out the row of a carbon whose signal was not seen"
            )
        else:
            return  # the name of a part of the molecule, a footnote, or a position without carbon
        if self._continues_last(row, signal):
            last = self._signals.pop()
            signal = last._replace(
                proton_shifts=last.proton_shifts + signal.proton_shifts, hydrogens=frozenset({2})
            )
        elif signal.shift is None and self._cell(row, Column.HYDROGENS).startswith("C"):
            raise ValueError(
                "it is a carbon without a 13C shift; leave out the row of one that was not seen"
            )
        elif signal.shift is None and label.isdecimal():
            warnings.warn(
                f"{self._name}, line {row[0]}: {label} has no 13C shift, so it is taken for OH, NH "
                "or SH",
                stacklevel=1,
            )
        self._signal_of[row[0]] = len(self._signals)
        self._signals.append(signal)

    def _carbon(self, row: Row, has_protons: bool) -> Signal:
        columns, label = self._columns, self._cell(row, Column.LABEL)
        shift, noted, noted_count = read_carbon(
            columns.numbers(row, Column.CARBON), letters=self._has_letters
        )
        protons, integral = read_protons(columns.numbers(row, Column.PROTONS))
        hydrogens = columns.hydrogens(row) or noted
        count = read_count(self._cell(row, Column.COUNT)) or noted_count
        if hydrogens is None and has_protons:
            # An integral of 1 may be that of only one proton of a CH2 group.
            hydrogens = frozenset(
                n for n in (1, 2, 3) if (integral or n) % n == 0 or (integral, n) == (1, 2)
            )
        elif hydrogens is None and Column.PROTONS in columns and Column.HYDROGENS not in columns:
            hydrogens = NO_HYDROGEN
        if hydrogens == NO_HYDROGEN and has_protons:
            raise ValueError(
                f"the carbon at {shift:g} ppm has no hydrogen, but a 1H shift or correlations; a "
                "row lists what its own protons correlate with, unless the heading is 'HMBC (C→H)'"
            )
        if len(protons) == 2 and hydrogens and 2 in hydrogens and not count:
            hydrogens = frozenset({2})
        # A label such as 2/6 stands for two carbons.
        least = count or len(re.findall(r"(?:^|[/,&]) ?C?-?\d", label)) or 1
        return Signal(
            label or str(len(self._signals) + 1), shift, hydrogens, least, not count, protons
        )

    def _protons(self, row: Row) -> Signal:
        label = self._cell(row, Column.LABEL) or f"X{len(self._signals) + 1}"
        protons, integral = read_protons(self._columns.numbers(row, Column.PROTONS))
        group = _HETEROATOM.search(label)
        hydrogens = self._columns.hydrogens(row) or frozenset(
            {min(integral or int((group and group[1]) or 1), 9)}
        )
        return Signal(
            label, None, hydrogens, read_count(self._cell(row, Column.COUNT)) or 1, False, protons
        )

    def _continues_last(self, row: Row, own: Signal) -> bool:
        """Whether a row has the second proton of the CH2 group above it."""
        if not self._signals or (last := self._signals[-1]).shift is None:
            return False
        if (
            own.shift not in (None, last.shift)
            or 2 not in (last.hydrogens or ())
            or len(last.proton_shifts) > 1
        ):
            return False
        if own.shift is not None and own.proton_shifts == last.proton_shifts:
            return False
        if not self._cell(row, Column.LABEL):
            return Column.LABEL in self._columns and not self._cell(row, Column.HYDROGENS)
        stem, last_stem = (key_of(PROTON_SUFFIX.sub("", signal.label)) for signal in (own, last))
        return stem == last_stem or (own.shift is None and stem in ("b", "β", "α", "ax", "eq"))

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
            ) not in self._columns.cells(Column.LABEL):
                yield stem, signal

    def _peaks(self) -> Iterator[CrossPeak]:
        references = References(
            self._signals, list(self._labels()), self._columns.has_decimal_commas
        )
        for column in Column.COSY, Column.HMBC, Column.HMBC_FROM_CARBON:
            by_labels = references.are_labels(self._columns.cells(column))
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
