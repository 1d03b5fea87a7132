"""The three pages, each set in the common layout."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files
from string import Template

from molgen.constraints.options import OPTION_OF
from molgen.web import limits
from molgen.web.constraints import GROUPS, OFFERS

_NAMES = {"/": "explore", "/elucidate": "elucidate", "/learn": "learn"}


def pages() -> dict[str, str]:
    """By their paths."""
    constraints = _template("constraints").substitute(
        kinds="".join(_kinds()),
        groups="".join(
            f'<option value="{escape(smarts)}">{name}</option>' for name, smarts in GROUPS.items()
        ),
    )
    values = {
        "constraints": constraints,
        "most_pictures": limits.PICTURES,
        "upload_mebibytes": limits.UPLOAD_MEBIBYTES,
    }
    return {
        path: _template("layout").substitute(
            name=name,
            title=name.title(),
            links="".join(_links(path)),
            content=_template(name).substitute(values),
        )
        for path, name in _NAMES.items()
    }


def _template(name: str) -> Template:
    return Template((files("molgen.web") / "templates" / f"{name}.html").read_text("utf-8"))


def _links(current: str) -> Iterator[str]:
    for path, name in _NAMES.items():
        mark = ' aria-current="page"' * (path == current)
        yield f'<a href="{path}"{mark}>{name.title()}</a>'


def _kinds() -> Iterator[str]:
    for keyword, offer in OFFERS.items():
        option = OPTION_OF[keyword]
        data = {
            "takes": option.value or "",
            "example": offer.example,
            "help": option.help,
            "repeats": "yes" * option.repeats,
        }
        attributes = " ".join(f'data-{key}="{escape(value)}"' for key, value in data.items())
        yield f'<option value="{option.flag[2:]}" {attributes}>{offer.label}</option>'
