"""The jobs of Explore: a formula's count, its likeliest isomers, and the whole list as a file."""

import shlex
from itertools import islice
from pathlib import Path

import molgen
from molgen.atoms.compositions import spell_number, unsaturation_of
from molgen.generation.emptiness import why_empty
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.search.likely import may_have_higher_valences, with_defaults_of_likely
from molgen.web import limits
from molgen.web.constraints import flags_of, keywords_of
from molgen.web.fields import Answer, Fields
from molgen.web.structures import card_of

# Merging Kekulé forms needs a walk, and one of so many isomers takes about a second.
_QUICK_WALK = 40_000_000
_HOPELESS_WALK = 10**10  # within the limit of time
_UNSATURATION_OF_BENZENE = 4
# What is said of a count with each default of `likely`, and of one without it.
_RULES = {
    "merge_kekule": ("Kekulé forms count as one.", "with Kekulé forms apart"),
    "higher_valences": (
        "Groups such as nitro, S=O and P=O are included.",
        "without groups such as nitro, S=O and P=O",
    ),
}


class _Query:
    def __init__(self, fields: Fields) -> None:
        self.formula = molgen.Formula(fields.text("formula"))
        self.given = keywords_of(fields.pairs("constraints"))
        self.listed = with_defaults_of_likely(self.formula, self.given)
        """The constraints under which `count` and `enumerate` have the isomers that are shown."""
        if not may_have_higher_valences(self.formula) and "higher_valences" not in self.given:
            self.listed.pop("higher_valences", None)
        formulas = self.plan(self.listed).request.compositions()
        if all(unsaturation_of(own) < _UNSATURATION_OF_BENZENE for own in formulas):
            del self.listed["merge_kekule"]  # there are no Kekulé forms, so no walk is needed
            self.given.pop("merge_kekule", None)

    def plan(self, constraints: molgen.Constraints) -> Plan:
        return Plan(checked_request(self.formula, constraints=constraints))

    def rules(self) -> str:
        """Those of the isomers that are shown."""
        return " ".join(rule for keyword, (rule, _) in _RULES.items() if keyword in self.listed)

    def plain_rules(self) -> str:
        """How the constraints as they were given differ from those."""
        added = self.listed.keys() - self.given.keys()
        return " and ".join(words for keyword, (_, words) in _RULES.items() if keyword in added)

    def command(self, name: str, constraints: molgen.Constraints, *more: str) -> str:
        return shlex.join(["molgen", name, str(self.formula), *flags_of(constraints), *more])


def count(fields: Fields) -> Answer:
    """Of the isomers that are shown. Where that needs a long walk and the plain count does not, it
    is the plain count, and `rules` says how the two differ."""
    query, plain = _Query(fields), None
    if not query.plan(query.given).request.needs_walking:
        plain = molgen.count(query.formula, **query.given)
    if plain and plain > _QUICK_WALK and query.plan(query.listed).request.needs_walking:
        counted, total = query.given, plain
        rules = f"This count is {query.plain_rules()}, unlike the pictures."
    else:
        counted, rules = query.listed, query.rules()
        if plain is not None and counted == query.given:
            total = plain
        else:
            total = molgen.count(query.formula, **counted)
        if plain not in (None, total):
            rules += f" There are {plain:,} {query.plain_rules()}."
    return {
        "formula": str(query.formula),
        "count": f"{total:,}",
        "rules": rules,
        "reason": None if total else why_empty(query.plan(counted)),
        "command": query.command("count", counted),
    }


def estimate(fields: Fields) -> Answer:
    query = _Query(fields)
    middle, low, high = molgen.estimate_count(query.formula, **query.listed)
    is_walked = bool(query.plan(query.given).request.needs_walking)
    return {
        "formula": str(query.formula),
        "is_out_of_reach": is_walked and low > _HOPELESS_WALK,
        "estimate": _rounded(middle) if middle else None,
        "low": _rounded(low),
        "high": _rounded(high),
        "rules": query.rules(),
        "command": query.command("count", query.listed, "--estimate"),
    }


def _rounded(number: int) -> str:
    return spell_number(round(number, 3 - len(str(number)))).removeprefix("about ")


def likely(fields: Fields) -> Answer:
    query, top = _Query(fields), fields.number("top", 1, limits.PICTURES)
    ranking = molgen.likely(query.formula, top=top, **query.given)
    return {
        "structures": [
            card_of(molecule) | {"score": round(score, 6)} for molecule, score in ranking
        ],
        "command": query.command("likely", query.given, "--top", str(top)),
    }


def download(fields: Fields) -> Answer:
    query, extension = _Query(fields), fields.choice("format", limits.DOWNLOADS)
    isomers, most = molgen.isomers(query.formula, **query.listed), limits.DOWNLOADS[extension]
    name, is_drawn = f"isomers.{extension}", extension == "sdf"
    command = query.command("enumerate", query.listed, "-o", name, *["--coordinates"] * is_drawn)
    if any(islice(isomers.smiles(), most, most + 1)):
        raise molgen.InputError(
            f"there are more isomers than the page's limit of {most:,} for this format; add a "
            f"constraint, or run: {command}"
        )
    isomers.write(name, coordinates=is_drawn)
    return {"text": Path(name).read_text("utf-8"), "command": command}
