"""The first structures of a list, drawn: a sheet as SVG or PNG, or a gallery as HTML."""

from __future__ import annotations

import io
import time
from collections.abc import Callable, Iterator
from html import escape
from importlib.resources import files
from itertools import chain, islice
from string import Template
from typing import NamedTuple

from molgen.atoms.compositions import spell_number
from molgen.molecules.drawing import HEIGHT, WIDTH, png_of, svg_of
from molgen.molecules.parsed import ParsedSmiles
from molgen.writing.destination import Write
from molgen.writing.records import Records
from molgen.writing.rows import Rows

ON_A_SHEET, IN_A_GALLERY = 250, 2000
IN_NOTEBOOK = 24

_PER_PAGE = 60
_COUNTING_SECONDS = 2
_HEADER, _CAPTION_LINE, _CAPTION_WIDTH, _CAPTION_LENGTH = 40, 15, 30, 90
_PNG_SCALE = 2

Row = list[str]
"""A SMILES, and any further captions."""


class Picture(NamedTuple):
    heading: str
    rows: list[Row]
    core: str = ""

    def grid(self) -> tuple[int, int, list[tuple[int, int, Row]]]:
        """The width, the height, and the corner of each cell."""
        across = min(max(len(self.rows), 2), 6 if len(self.rows) <= 60 else 10)
        tall = (
            HEIGHT + _CAPTION_LINE * max((len(_captions(row)) for row in self.rows), default=0) + 10
        )
        cells = [
            (i % across * WIDTH, _HEADER + i // across * tall, row)
            for i, row in enumerate(self.rows)
        ]
        return across * WIDTH, _HEADER + -(-len(cells) // across) * tall, cells


def _first_of(
    lines: Iterator[str], most: int, title: str, total: Callable[[], int | None] | None
) -> tuple[str, list[str]]:
    """A heading that says how many there are, and the first lines.

    `total` is asked if lines are left. Where it cannot tell, they are counted for a moment.
    """
    shown = list(islice(lines, most))
    seen = len(shown) + len(list(islice(lines, 1)))
    number = seen if seen == len(shown) else total() if total else None
    deadline = time.monotonic() + _COUNTING_SECONDS
    while number is None and time.monotonic() < deadline:
        more = len(list(islice(lines, 100)))
        seen += more
        number = None if more else seen
    # What the clock allowed is left out, so that the same run gives the same picture.
    whole = f"more than {len(shown):,}" if number is None else spell_number(number)
    noun = "structure" if number == 1 else "structures"
    return f"{title}{': ' * bool(title)}{len(shown):,} of {whole} {noun}", shown


def sheet_as_svg(sheet: Picture) -> str:
    width, height, cells = sheet.grid()
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="12" y="26" font-size="16">{markup(sheet.heading)}</text>',
    ]
    for number, (x, y, row) in enumerate(cells, start=1):
        parts.append(
            f'<g transform="translate({x} {y})">{svg_of(ParsedSmiles(row[0]), sheet.core)}'
        )
        parts += (
            f'<text x="{WIDTH // 2}" y="{below}" text-anchor="middle">{markup(text)}</text>'
            for below, text in _captions(row)
        )
        parts.append(f'<text x="8" y="14" fill="gray">{number}</text></g>')
    return "\n".join([*parts, "</svg>\n"])


def sheet_as_png(sheet: Picture) -> bytes:
    from PIL import Image, ImageDraw

    width, height, cells = sheet.grid()
    scale = _PNG_SCALE
    image = Image.new("RGB", (scale * width, scale * height), "white")
    pen = ImageDraw.Draw(image)
    pen.text((scale * 12, scale * 26), sheet.heading, "black", anchor="ls", font_size=scale * 16)
    for number, (x, y, row) in enumerate(cells, start=1):
        drawing = Image.open(io.BytesIO(png_of(ParsedSmiles(row[0]), sheet.core, scale)))
        image.paste(drawing, (scale * x, scale * y))
        pen.text(
            (scale * (x + 8), scale * (y + 14)),
            str(number),
            "gray",
            anchor="ls",
            font_size=scale * 11,
        )
        for below, text in _captions(row):
            at = scale * (x + WIDTH // 2), scale * (y + below)
            pen.text(at, text, "black", anchor="ms", font_size=scale * 11)
    image.save(picture := io.BytesIO(), "PNG")
    return picture.getvalue()


def sheet_as_html(sheet: Picture) -> str:
    figures = [
        f"<figure><b>{number}</b>{svg_of(ParsedSmiles(row[0]), sheet.core)}<figcaption>"
        + "".join(f"<div>{markup(text)}</div>" for text in row)
        + "</figcaption></figure>\n"
        for number, row in enumerate(sheet.rows, start=1)
    ]
    pages = (figures[i : i + _PER_PAGE] for i in range(0, len(figures), _PER_PAGE))
    return Template((files("molgen.writing") / "gallery.html").read_text("utf-8")).substitute(
        heading=markup(sheet.heading),
        pages="".join(f"<section>\n{''.join(page)}</section>\n" for page in pages),
    )


def write_svg(rows: Rows, write: Write) -> None:
    write(sheet_as_svg(_picture_of(rows, ON_A_SHEET)).encode())


def write_png(rows: Rows, write: Write) -> None:
    write(sheet_as_png(_picture_of(rows, ON_A_SHEET)))


def write_html(rows: Rows, write: Write) -> None:
    write(sheet_as_html(_picture_of(rows, IN_A_GALLERY)).encode())


def notebook_svg(records: Records) -> str:
    return sheet_as_svg(_picture_of(Rows(records, (), None), IN_NOTEBOOK))


def _picture_of(rows: Rows, most: int) -> Picture:
    """Of the first so many, unless the records' own limit is lower."""
    records = rows.records
    lines = chain(rows.first, records.lines)
    heading, shown = _first_of(lines, min(records.most(), most), records.title, records.total)
    return Picture(heading, rows.take(shown), records.core)


def _captions(row: Row) -> list[tuple[int, str]]:
    """Each line, and how far down it stands. A long text takes several."""
    lines = []
    for text in row:
        short = text if len(text) <= _CAPTION_LENGTH else text[: _CAPTION_LENGTH - 3] + "..."
        lines += [short[i : i + _CAPTION_WIDTH] for i in range(0, len(short) or 1, _CAPTION_WIDTH)]
    return [(HEIGHT + 8 + place * _CAPTION_LINE, line) for place, line in enumerate(lines)]


def markup(text: str) -> str:
    """XML has no way to write a control character."""
    printable = "".join(char if char.isprintable() else " " for char in text)
    return escape(printable).encode("ascii", "xmlcharrefreplace").decode()
