"""The cells of a peak table by what their columns mean, which the headings alone may leave open."""

import re
import warnings
from collections.abc import Sequence

from molgen.reading.layouts import cell_at
from molgen.reading.rows import Row
from molgen.spectra.peak_cells import Hydrogens, plain_text, read_hydrogens, with_decimal_points
from molgen.spectra.peak_headings import Column, columns_of
from molgen.utilities.errors import InputError

_PROTON_MULTIPLICITY = re.compile(r"m\b.*|br.*|[dtq]{2,}.*|.*\d\.\d.*", re.I)
_UP, _DOWN = {"+", "up", "pos"}, {"-", "−", "–", "down", "neg"}
# How Mnova marks its peaks.
_OTHER_COMPOUNDS = {"solvent", "impurity", "artifact", "reference"}


class PeakColumns:
    def __init__(self, name: str, headings: Sequence[str], rows: Sequence[Row]) -> None:
        self._name, self.headings = name, headings
        # Markdown rules off its header, and some tables give their units below it.
        rows = [
            row for row in rows if not re.fullmatch(r"(?:[-:=\s()\[\]]|ppm|Hz)*", "".join(row[1]))
        ]
        self.rows = [
            row for row in rows if not _OTHER_COMPOUNDS.intersection(map(str.lower, row[1]))
        ]
        if left_out := len(rows) - len(self.rows):
            warnings.warn(
                f"{name}: left out {left_out} of its rows, which are marked as solvent or the like",
                stacklevel=1,
            )
        self._places: dict[Column, list[int]] = {}
        self._find_columns()
        self.has_decimal_commas = any(
            re.match(r"-?\d+,\d", cell) for cell in self.cells(Column.CARBON)
        )

    def __contains__(self, column: Column) -> bool:
        return bool(self._places.get(column))

    def _find_columns(self) -> None:
        for i, named in enumerate(columns_of(self.headings)):
            cells = [cell for _, row in self.rows if (cell := plain_text(cell_at(row, i)))]
            if not cells and named != Column.CARBON:
                continue
            if column := self._settled(named, self.headings[i].lower(), cells):
                self._places.setdefault(column, []).append(i)
            elif i or self.headings[i]:
                warnings.warn(
                    f"{self._name}: the column {self.headings[i] or i + 1!r} is not used",
                    stacklevel=1,
                )
            else:
                self._places[Column.LABEL] = [i]
        # A spreadsheet's own numbering of the rows may stand before the labels.
        self._places[Column.LABEL] = self._places.get(Column.LABEL, [])[-1:]
        for column in Column.CARBON, Column.HYDROGENS, Column.COUNT:
            if len(found := self._places.get(column, [])) > 1:
                one, other = (self.headings[i] for i in found[:2])
                raise InputError(
                    f"{self._name}: both {one!r} and {other!r} could be the column {column.value}; "
                    "keep one"
                )

    def _settled(self, column: Column | None, heading: str, cells: list[str]) -> Column | None:
        if column == Column.MULTIPLICITY:
            follows_protons = self._places.get(Column.PROTONS, []) > self._places.get(
                Column.CARBON, [999]
            )
            is_of_protons = follows_protons or any(map(_PROTON_MULTIPLICITY.fullmatch, cells))
            return (
                Column.REMARK
                if is_of_protons and not any(cell.startswith("C") for cell in cells)
                else Column.HYDROGENS
            )
        if (
            column == Column.PROTONS
            and heading in ("h", "protons")
            and all(map(str.isdecimal, cells))
        ):
            return Column.HYDROGENS
        is_repeat = column == Column.PROTONS and "qc" in heading and Column.PROTONS in self
        return Column.REMARK if is_repeat or "Compound" in cells else column

    def cell(self, row: Row, column: Column) -> str:
        """Those of several such columns are joined."""
        return "; ".join(
            filter(None, (plain_text(cell_at(row[1], i)) for i in self._places.get(column, [])))
        )

    def cells(self, column: Column) -> list[str]:
        return [self.cell(row, column) for row in self.rows]

    def numbers(self, row: Row, column: Column) -> str:
        text = self.cell(row, column)
        return with_decimal_points(text) if self.has_decimal_commas else text

    def hydrogens(self, row: Row) -> Hydrogens:
        found = read_hydrogens(self._sign_of_dept(row) or self.cell(row, Column.HYDROGENS))
        if Column.DEPT_90 not in self or not self.cell(row, Column.CARBON):
            return found
        is_seen = self.cell(row, Column.DEPT_90).lower() not in ("", "0", "no", "absent")
        return frozenset({1}) if is_seen else (found or frozenset(range(4))) - {1} or found

    def _sign_of_dept(self, row: Row) -> str:
        """The signs of DEPT-135 are told by a plus somewhere in the column."""
        for i in self._places.get(Column.HYDROGENS, []) if self.cell(row, Column.CARBON) else ():
            if "dept" in self.headings[i].lower() and _UP & {
                cell_at(cells, i).lower() for _, cells in self.rows
            }:
                own = cell_at(row[1], i).lower()
                return "CH/CH3" if own in _UP else "CH2" if own in _DOWN else plain_text(own) or "C"
        return ""
