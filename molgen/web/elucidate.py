"""The job of Elucidate: from pasted or uploaded spectra to the report."""

import base64
import re
import shlex
import warnings
from collections.abc import Callable
from pathlib import Path

import molgen
from molgen.web.constraints import flags_of, keywords_of
from molgen.web.fields import Answer, Fields
from molgen.writing.pictures import markup

_MOST_FILES, _LONGEST_NAME = 2, 100


def elucidate(fields: Fields) -> Answer:
    """The files are stored under names of our own. Theirs are only text, put back afterwards."""
    files, formula = fields.pairs("files"), fields.text("formula").strip()
    constraints = keywords_of(fields.pairs("constraints"))
    if not 1 <= len(files) <= _MOST_FILES:
        raise molgen.InputError("give a mass spectrum, one file of NMR data, or both")
    names = {f"Upload{n}OfThePage": _printable(name) for n, (name, _) in enumerate(files)}
    for stored, (_, content) in zip(names, files, strict=True):
        try:
            Path(stored).write_bytes(base64.b64decode(content, validate=True))
        except ValueError:
            raise molgen.InputError("a file must be sent in Base64") from None

    def renamed(text: str, escape: Callable[[str], str] = str) -> str:
        return re.sub("|".join(names), lambda stored: escape(names[stored[0]]), text)

    caught: list[warnings.WarningMessage] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            found = molgen.elucidate(*names, formula=formula or None, **constraints)
    except molgen.InputError as error:
        raise molgen.InputError(renamed(str(error))) from None
    finally:
        for warning in caught:
            warnings.warn(renamed(str(warning.message)), stacklevel=1)
    found.write("report.html")
    paths = ["./" * name.startswith("-") + name for name in names.values()]
    words = [*paths, *["--formula", formula] * bool(formula), *flags_of(constraints)]
    return {
        "report": renamed(Path("report.html").read_text("utf-8"), markup),
        "command": shlex.join(["molgen", "elucidate", *words, "-o", "report.html"]),
    }


def _printable(name: str) -> str:
    return "".join(char if char.isprintable() else "_" for char in name[:_LONGEST_NAME])
