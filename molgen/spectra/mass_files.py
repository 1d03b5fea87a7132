"""Reading mass spectra: MSP in its dialects, MGF, MassBank records, JCAMP-DX and JSON Lines."""

import json
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from molgen.spectra.mass_spectrum import MassSpectrum, Peak, field_name, spectrum_of
from molgen.utilities.errors import InputError

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_BETWEEN_NUMBERS = re.compile(r"[\s,:()\[\]{}]+")
_IN_A_COMMENT = re.compile(r'"((?:computed )?(?:SMILES|InChI))=([^"]+)"', re.I)
_MASSBANK_GROUPS = "AC$MASS_SPECTROMETRY", "MS$FOCUSED_ION"


@dataclass
class _Record:
    line: int
    fields: dict[str, str] = field(default_factory=dict)
    data: list[tuple[int, str]] = field(default_factory=list)
    """The lines that have its peaks."""
    columns: int | None = None
    """How many numbers of a line count. With None, a line may have several pairs."""

    def note(self, name: str, value: str) -> None:
        self.fields.setdefault(field_name(name), value.strip())


Reader = Callable[[list[str]], Iterator[_Record]]


def read_mass_spectra(text: str, name: str) -> list[MassSpectrum] | None:
    """None if the text is in none of these formats."""
    if re.match(r'\s*\[?\s*\{\s*"', text) and '"peaks"' in text:
        return list(_json_spectra(text, name))
    for sign, reader in _READERS:
        if re.search(sign, text, re.M | re.I):
            try:
                records = list(reader(text.split("\n")))
            except ValueError as error:
                raise InputError(f"{name}, {error}") from None
            if not records:
                raise InputError(f"{name} has no mass spectrum")
            return [_spectrum(record, name) for record in records]
    return None


def _spectrum(record: _Record, name: str) -> MassSpectrum:
    stated = next(
        (record.fields[n] for n in ("numpeaks", "pknumpeak", "npoints") if n in record.fields), ""
    )
    wanted = int(stated) if re.fullmatch("[0-9]{1,9}", stated) else None
    peaks: list[Peak] = []
    for number, line in record.data:
        # One pair with a decimal comma looks like two pairs with commas between their numbers.
        is_one_pair = record.columns or wanted == len(record.data)
        if is_one_pair and re.fullmatch(r"\d+(?:,\d+)?\s+\d+(?:,\d+)?(?:\s.*)?", line):
            line = line.replace(",", ".")
        if not (pairs := _pairs_in(line, 2 if is_one_pair else None)):
            raise InputError(
                f"{name}, line {number}: cannot read {line[:60]!r} as m/z and intensity"
            )
        peaks += pairs
    if wanted is not None and wanted != len(peaks):
        warnings.warn(
            f"{name}, line {record.line}: the spectrum has {len(peaks)} peaks, but says that it "
            f"has {wanted}",
            stacklevel=1,
        )
    factors = [
        float(text) if _NUMBER.fullmatch(text := record.fields.get(n, "")) else 1
        for n in ("xfactor", "yfactor")
    ]
    return spectrum_of(
        name, record.line, ((x * factors[0], y * factors[1]) for x, y in peaks), record.fields
    )


def _pairs_in(line: str, most_numbers: int | None) -> list[Peak]:
    """Empty if the line is malformed. An annotation may follow the numbers."""
    pairs: list[Peak] = []
    for item in filter(
        str.strip, re.sub(r'"[^"]*"?', " ", line).split(";")[: 1 if most_numbers else None]
    ):
        words = _BETWEEN_NUMBERS.split(item.strip(" \t()[]{},"))[:most_numbers]
        numbers = [
            float(word)
            for word in words[
                : next((i for i, w in enumerate(words) if not _NUMBER.fullmatch(w)), None)
            ]
        ]
        if len(numbers) < 2 or (len(numbers) % 2 and len(numbers) > 3):
            return []
        pairs += zip(numbers[::2], numbers[1::2], strict=False)
    return pairs


def _msp_records(lines: list[str]) -> Iterator[_Record]:
    """A record ends where a field follows its peaks. AMDIS writes the same, with brackets."""
    record = None
    for number, line in enumerate((line.strip() for line in lines), start=1):
        if not line or line.startswith(("#", "//")):
            continue
        has_all_fields = record and "numpeaks" in record.fields
        if record and has_all_fields and not re.match(r"[A-Za-z][^:]*:", line):
            record.data.append((number, line))
            continue
        name, _, value = line.partition(":")
        if record and has_all_fields and (record.data or field_name(name) == "name"):
            yield record
            record = None
        record = record or _Record(number)
        record.note(name, value)
        for name, structure in _IN_A_COMMENT.findall(value):
            record.note(
                name,
                structure
                if name.lower() != "inchi" or "InChI=" in structure
                else f"InChI={structure}",
            )
    if record and "numpeaks" not in record.fields:
        raise ValueError(f"line {record.line}: the record has no line `Num Peaks`")
    yield from [record] if record else []


def _mgf_records(lines: list[str]) -> Iterator[_Record]:
    """A field before the first record holds for all."""
    record, common = None, _Record(0)
    for number, line in enumerate((line.strip() for line in lines), start=1):
        if line.upper() == "BEGIN IONS" and not record:
            record = _Record(number, columns=2)
        elif line.upper() == "END IONS" and record:
            record.fields = common.fields | record.fields
            yield record
            record = None
        elif re.match(r"[A-Za-z_][^=]*=", line):
            (record or common).note(*line.split("=", 1))
        elif record and line and line[0] not in "#;!/":
            record.data.append((number, line))
    if record:
        raise ValueError(
            f"line {record.line}: BEGIN IONS has no END IONS, so the file may be cut short"
        )


def _massbank_records(lines: list[str]) -> Iterator[_Record]:
    record, tag = None, ""
    for number, line in enumerate(lines, start=1):
        if line.strip() == "//" and record:
            yield record
            record = None
        elif match := re.match(r"\s*([A-Z][A-Z_$]+):(.*)", line):
            record, (tag, value) = record or _Record(number, columns=2), match.groups()
            record.note(
                *(value.strip().partition(" ")[::2] if tag in _MASSBANK_GROUPS else (tag, value))
            )
        elif record and tag == "PK$PEAK" and line.strip():
            record.data.append((number, line.strip()))
    yield from [record] if record else []


def _jcamp_records(lines: list[str]) -> Iterator[_Record]:
    """Each peak table, with the fields above it. A block of links lends its own to those within."""
    blocks: list[_Record] = []
    table = None
    for number, line in enumerate((line.partition("$$")[0].strip() for line in lines), start=1):
        if not line.startswith("##"):
            if table and line:
                table.data.append((number, line))
            continue
        yield from [table] if table else []
        table, (label, _, value) = None, line.partition("=")
        if (name := field_name(label)) == "title" or not blocks:
            blocks.append(_Record(number))
        blocks[-1].fields[name] = value.strip()
        fields = {n: v for block in blocks for n, v in block.fields.items()}
        if name == "end":
            blocks.pop()
        elif name in ("peaktable", "xypoints", "datatable", "xydata"):
            if "MASS" not in (kind := fields.get("datatype", "MASS")).upper():
                raise ValueError(
                    f"line {number}: its data are of the type {kind[:40]}; of JCAMP-DX, only mass "
                    "spectra are read"
                )
            if not re.match(r"\( *XY *\.\. *XY *\)", value.strip()):
                raise ValueError(
                    f"line {number}: only a peak table of the form (XY..XY) is read, and not "
                    f"{value.strip()[:40]}"
                )
            fields["title"] += (
                f" {fields['page']}" if "title" in fields and "page" in fields else ""
            )
            table = _Record(blocks[-1].line, fields)
    yield from [table] if table else []


def _json_spectra(text: str, name: str) -> Iterator[MassSpectrum]:
    """Objects whose `peaks` are pairs, one on each line or all in a list."""
    number = 1
    try:
        is_list = text.lstrip().startswith("[")
        for number, item in enumerate(json.loads(text) if is_list else text.split("\n"), start=1):
            if is_list or item.strip():
                record = item if is_list else json.loads(item)
                fields = {
                    field_name(n): str(v)
                    for n, v in record.items()
                    if n != "peaks" and v is not None
                }
                yield spectrum_of(
                    name, number, [(float(x), float(y)) for x, y in record["peaks"]], fields
                )
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, OverflowError):
        raise InputError(
            f"{name}, record {number}: expected a JSON object whose `peaks` are pairs of m/z and "
            "intensity"
        ) from None


_READERS: list[tuple[str, Reader]] = [
    (r"^[ \t]*BEGIN IONS", _mgf_records),
    (r"^[ \t]*PK\$PEAK:", _massbank_records),
    (r"^[ \t]*##\s*(?:JCAMP|DATA ?TYPE|PEAK ?TABLE)", _jcamp_records),
    (r"^[ \t]*Num[ _]?Peaks *:", _msp_records),
]
