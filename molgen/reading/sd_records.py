"""Cutting an SD file into its records, and reading their data fields."""

import re
from collections.abc import Iterator

from molgen.utilities.errors import InputError

MAX_RECORD = 1 << 20

_COUNTS = r"[ \d]{2}\d[ \d]{2}\d(?:[ \d]*V[23]000|[ \d]{9,})[ \t]*"
_COUNTS_LINE = re.compile(_COUNTS)
_END = re.compile(r"M  END\b")
_SEPARATOR = re.compile(r"\$(?<![^\n]\$)\$\$\$[^\n]*\n?")
_OTHER_KINDS = {"$RXN": "a reaction", "$RDFILE": "an RD"}


def is_sd_file(text: str) -> bool:
    """Or a MOL file."""
    return "\nM  END" in text or (
        "000" in text and bool(re.search(rf"^{_COUNTS}(?<=000)$", text, re.M))
    )


def sd_records(text: str) -> Iterator[tuple[int, str, str]]:
    """The first line's number, the text and the title of each record."""
    for start, kind in _OTHER_KINDS.items():
        if text.startswith(start):
            raise InputError(f"this is {kind} file, and no list of structures; give MOL or SDF")
    if text.startswith("$MDL"):
        yield from _r_group_files(text)
        return
    line = 1
    for chunk in _SEPARATOR.split(text):
        for offset, record in _molfiles(chunk) if chunk.strip() else ():
            if len(record) > MAX_RECORD:
                raise InputError(
                    f"the record at line {line + offset} is larger than the limit of 1 MiB"
                )
            yield line + offset, record, " ".join(record.partition("\n")[0].split())
        line += chunk.count("\n") + 1


def _r_group_files(text: str) -> Iterator[tuple[int, str, str]]:
    for record in re.finditer(r"^\$MDL.*?(?=^\$MDL|\Z)", text, re.M | re.S):
        title = re.search(r"\$HDR *\n(.*)", record[0])
        yield (
            text.count("\n", 0, record.start()) + 1,
            record[0],
            " ".join(title[1].split()) if title else "",
        )


def field_of(record: str, field: str) -> str:
    found = re.search(rf"^>.*<{re.escape(field.strip())}>.*\n(.*)", record, re.I | re.M)
    return found[1] if found else ""


def _molfiles(chunk: str) -> Iterator[tuple[int, str]]:
    """Each with its offset in lines. There are several if files were joined without $$$$.

    A molfile has three lines above its counts. Blank ones are often lost or added, and are mended.
    """
    head = chunk.split("\n", 4)[3:4]
    is_single = chunk.count("M  END") < 2 and chunk.count("V2000") + chunk.count("V3000") < 2
    if is_single and head and _COUNTS_LINE.fullmatch(head[0]):
        yield 0, chunk
        return
    # Where a file lacks its last line end, the next one's title follows at once.
    lines = re.sub(r"(?m)^M  END(?=\S)", "M  END\n", chunk).split("\n")
    starts, floor, is_open = [], 0, False
    for i, text in enumerate(lines):
        if _END.match(text):
            if not is_open:  # its counts were not recognised, so it will be reported as bad
                starts.append((floor, 0))
            floor, is_open = i + 1, False
        elif _COUNTS_LINE.fullmatch(text) and ("V" in text or not (is_open or _is_data(lines, i))):
            start = max(floor, i - 3)
            starts.append((start, start - (i - 3)))
            floor, is_open = i + 1, True
    ends = [start for start, _ in starts[1:]] + [len(lines)]
    for (start, lost), end in zip(starts or [(0, 0)], ends, strict=True):
        yield start, "\n" * lost + "\n".join(lines[start:end]) + "\n"


def _is_data(lines: list[str], i: int) -> bool:
    """Whether the line is within the value of a data field."""
    while i > 0 and lines[i].strip() and not lines[i].startswith(">"):
        i -= 1
    return lines[i].startswith(">")
