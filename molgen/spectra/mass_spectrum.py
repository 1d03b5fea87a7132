"""A mass spectrum as every reader gives it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from molgen.utilities.errors import InputError

Peak = tuple[float, float]
"""m/z and intensity."""

MAX_PEAKS, MAX_MZ = 100_000, 100_000

# By what a field means: its names in lower case and without punctuation, the best first.
_FIELDS = {
    "name": ("name", "compoundname", "chname", "title", "recordtitle", "accession", "scans"),
    "formula": ("formula", "chformula", "molform", "molecularformula"),
    "structure": ("smiles", "chsmiles", "computedsmiles", "inchi", "chiupac"),
    "precursor": ("precursormz", "pepmass"),
    "adduct": ("precursortype", "adduct"),
    "level": ("mslevel", "mstype", "spectrumtype"),
    "polarity": ("ionmode", "ionizationmode", "polarity", "charge"),
    "instrument": ("ionization", "instrumenttype", "acinstrumenttype", "instrument"),
}
_NOTHING = re.compile(r"n/?a|none|null|unknown|0(\.0*)?|-1", re.I)


class MassSpectrum(NamedTuple):
    line: int
    """Where it starts in its file."""
    peaks: list[Peak]
    """By rising m/z."""
    name: str = ""
    formula: str = ""
    structure: str = ""
    """A SMILES or an InChI."""
    precursor: float | None = None
    adduct: str = ""
    is_negative: bool = False
    is_tandem: bool = False
    """Whether the file says that it is MS/MS, or of an adduct from soft ionisation."""

    @property
    def label(self) -> str:
        """Tells it from the others of its file."""
        return f"{self.name} (line {self.line})" if self.name else f"line {self.line}"

    @property
    def is_exact(self) -> bool:
        """Whether its masses have three decimals or more."""
        return 2 * sum(abs(mz - round(mz, 2)) > 1e-7 for mz, _ in self.peaks) > len(self.peaks)

    def nominal(self) -> dict[int, float]:
        """The intensities at unit resolution, the highest being 1."""
        summed: dict[int, float] = defaultdict(float)
        for mz, intensity in self.peaks:
            if intensity > 0 and mz > 0.6:
                summed[nominal_mass(mz)] += intensity
        highest = max(summed.values(), default=1)
        return {mass: intensity / highest for mass, intensity in summed.items()}


def nominal_mass(mz: float) -> int:
    """Hydrogens add to a mass, and far more than halogens take from it."""
    return math.floor(mz + 0.35)


def field_name(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


def spectrum_of(
    file: str, line: int, peaks: Iterable[Peak], fields: Mapping[str, str]
) -> MassSpectrum:
    """The fields go by `field_name`."""
    peaks = sorted(peaks)
    if len(peaks) > MAX_PEAKS:
        raise InputError(
            f"{file}, line {line}: the spectrum has more peaks than the limit of {MAX_PEAKS:,}"
        )
    for mz, intensity in peaks:
        if not (0 <= mz <= MAX_MZ and 0 <= intensity < math.inf):
            raise InputError(
                f"{file}, line {line}: the spectrum has a peak of {intensity:g} at m/z {mz:g}, "
                "which cannot be"
            )
    values = {name: " ".join(text.split()).strip('"') for name, text in fields.items()}
    own = {
        meaning: next(
            (
                v
                for n in names
                if (v := values.get(n)) and (meaning == "name" or not _NOTHING.fullmatch(v))
            ),
            "",
        )
        for meaning, names in _FIELDS.items()
    }
    # GNPS puts the adduct at the end of the name.
    if not own["adduct"] and (
        named := re.search(r" (\[?[2-3]?M[-+][-+\w]+(?:\]\d?[-+])?)$", own["name"])
    ):
        own["adduct"] = named[1]
    precursor = re.match(r"\d+(?:[.,]\d+)?", own["precursor"])
    is_soft = re.search(r"M ?[-+] ?\w", own["adduct"]) or re.search(r"ESI|APCI", own["instrument"])
    return MassSpectrum(
        line,
        peaks,
        own["name"],
        own["formula"].replace(" ", ""),
        own["structure"],
        float(precursor[0].replace(",", ".")) if precursor else None,
        own["adduct"],
        bool(re.search(r"^n|-$|^-", own["polarity"], re.I)),
        bool(
            re.fullmatch(r"(?:MS)?[2-9n]|MS/MS", own["level"], re.I)
            or (is_soft and not re.fullmatch("(?:MS)?1|MS", own["level"]))
        ),
    )
