"""The signals that a cell under COSY or HMBC names, by their labels or by their shifts."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from molgen.spectra.nmr_data import Signal, signals_at
from molgen.spectra.peak_cells import with_decimal_points

PROTON_SUFFIX = re.compile(r"(?<=[\d'])[ -]?(?:[abαβ]|ax|eq|alpha|beta|exo|endo)$", re.I)

_NUCLEUS = re.compile(r"^(?:H[23ab](?=-)|Me(?=-)|[CH])[-_ ]?(?=\d)", re.I)
_STRENGTH = re.compile(r"\((?:v?[wms]|weak|strong|[2-5]J)\)|[*†‡]", re.I)
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


def key_of(label: str) -> str:
    """The same for C-7, H2-7, 7 and a spreadsheet's 7.0."""
    return (
        re.sub(r"^(\d+)\.0$", r"\1", _NUCLEUS.sub("", label))
        .replace('"', "''")
        .replace(" ", "")
        .casefold()
    )


class References:
    def __init__(
        self, signals: Sequence[Signal], labels: Sequence[tuple[str, int]], has_decimal_commas: bool
    ) -> None:
        """`labels` has each row's, with its signal."""
        self._signals, self._has_decimal_commas = signals, has_decimal_commas
        exact, loose = defaultdict(set), defaultdict(set)
        for label, signal in labels:
            exact[label].add(signal)
            for part in filter(None, {label, *re.split(r" ?[/,&] ?", label)}):
                loose[key_of(part)].add(signal)
        self._tables: list[Mapping[str, set[int]]] = [dict(exact), dict(loose)]

    def are_labels(self, cells: Sequence[str]) -> bool:
        """Whether a column goes by labels, so that 7.0 is the label 7 and 9,11 two labels."""
        words = [word for cell in cells for peak in self._peaks(cell) for word in peak]
        unknown = [word for word in words if not self._labelled(word)]
        # One mistyped label must not turn the others into shifts.
        return 2 * len(unknown) + self._has_decimal_commas <= len(words) and not any(
            re.fullmatch(r"\d+\.\d*[1-9]0*", word) for word in unknown
        )

    def read(self, cell: str, *, by_labels: bool, of_protons: bool) -> list[tuple[int, ...]]:
        """For each peak, the signals that it may belong to. A bad one is a ValueError."""
        if self._has_decimal_commas and not by_labels:
            cell = with_decimal_points(cell)
        return [
            tuple(sorted({s for word in peak for s in self._named(word, by_labels, of_protons)}))
            for peak in self._peaks(cell)
        ]

    def _peaks(self, cell: str) -> list[list[str]]:
        """Each with its alternatives."""
        text = re.sub(r" ?(?:/|\||\bor\b) ?", "/", _STRENGTH.sub("", cell))
        text = re.sub(
            r"\(([^()]*)\)", lambda group: "/".join(re.split(r"[,; ]+", group[1].strip())), text
        )
        peaks = []
        for item in re.split(r"[,;]|\band\b|&", text):
            words = [item.strip()] if self._labelled(item.strip()) else item.split()
            peaks += [[word] if self._labelled(word) else word.split("/") for word in words]
        return peaks

    def _labelled(self, word: str) -> set[int]:
        exact, loose = self._tables
        keys = key_of(word), key_of(PROTON_SUFFIX.sub("", word)), key_of(word.removeprefix("-"))
        return exact.get(word) or next((loose[key] for key in keys if key in loose), set())

    def _named(self, word: str, by_labels: bool, of_protons: bool) -> tuple[int, ...]:
        is_shift = _NUMBER.fullmatch(word) and (
            not by_labels or ("." in word and not word.endswith(".0"))
        )
        if (
            (not is_shift or "." not in word)
            and (found := self._labelled(word))
            and not (is_shift and not of_protons)
        ):
            return tuple(found)
        if not is_shift:
            raise ValueError(f"no row has the label {word!r}")
        if not (near := signals_at(self._signals, float(word), of_protons=of_protons)):
            raise ValueError(
                f"no row has the label or the {'1H' if of_protons else '13C'} shift {word}"
            )
        return near
