"""The HTML report: each structure drawn, with how it explains the spectra."""

from collections.abc import Iterator, Sequence
from importlib.resources import files
from string import Template

from molgen.elucidation.explanation import Answer, Explanation, mean_deviation, stretched_in
from molgen.elucidation.mass_report import mass_details
from molgen.elucidation.nmr_report import doubtful_carbons, nmr_details
from molgen.elucidation.ranking import IN_A_REPORT
from molgen.molecules.drawing import annotated_svg
from molgen.molecules.parsed import ParsedSmiles
from molgen.writing.pictures import markup
from molgen.writing.records import Records
from molgen.writing.rows import Rows

_OPEN, _WITH_FRAGMENTS_DRAWN = 3, 10  # the first so many
_RED = 1.0, 0.72, 0.68


def report(answers: Sequence[Answer], columns: Sequence[str]) -> tuple[str, int]:
    """The page, and the number of structures on it."""
    most = max(_OPEN, IN_A_REPORT // len(answers))
    page = Template((files("molgen.elucidation") / "report.html").read_text("utf-8")).substitute(
        title=markup(answers[0]["title"] if len(answers) == 1 else f"{len(answers)} spectra"),
        answers="".join(part for answer in answers for part in _answer(answer, most, columns)),
    )
    return page, sum(len(answer["explanations"][:most]) for answer in answers)


def _answer(answer: Answer, most: int, columns: Sequence[str]) -> Iterator[str]:
    shown, total = answer["explanations"][:most], len(answer["explanations"])
    count = f"{len(shown)} of {total:,}" if len(shown) < total else total
    yield f"<h1>{markup(answer['title'])}: {count} structure{'s' * (total != 1)}</h1>\n<ul>"
    for text in answer["notices"] + answer["methods"]:
        yield f"<li>{markup(text[:1].upper() + text[1:])}.</li>"
    yield "</ul>\n"
    rows = Rows(Records(iter([own["smiles"] for own in shown])), tuple(columns), None)
    captions = [row for batch in rows.batches() for row in batch]
    for rank, (explanation, own) in enumerate(zip(shown, captions, strict=True), start=1):
        yield from _candidate(rank, explanation, own)


def _candidate(rank: int, explanation: Explanation, captions: Sequence[str]) -> Iterator[str]:
    labels = {atom: label for atom, label, *_ in explanation["carbons"] if label} | dict(
        explanation["protons"]
    )
    colours = dict.fromkeys(sorted(doubtful_carbons(explanation)), _RED)
    stretched, details = stretched_in(explanation), list(nmr_details(explanation))
    facts = [f"score <b>{explanation['score']:.2f}</b>"]
    if (deviation := mean_deviation(explanation)) is not None:
        facts.append(f"mean deviation <b>{deviation:.1f}</b> ppm")
    if explanation["correlations"]:
        facts.append(f"<b>{len(stretched)}</b> stretched")
    if fit := explanation.get("mass_fit"):
        facts.append(f"cosine <b>{fit['cosine']:.2f}</b>")
        details += mass_details(
            fit, explanation["smiles"], with_drawings=rank <= _WITH_FRAGMENTS_DRAWN
        )
    parts = ", ".join(f"{name} {value:+z.1f}" for name, value in explanation["parts"].items())
    yield f"<article><header><h2>{rank}</h2><p>{' &middot; '.join(facts)}</p></header><figure>"
    yield annotated_svg(ParsedSmiles(explanation["smiles"]), labels, colours)
    yield f"<figcaption>{'<br>'.join(map(markup, filter(None, captions)))}</figcaption>"
    yield f'<p class="parts">Of the score: {parts}</p>'
    yield from (f'<p class="stretched">{markup(name)}</p>' for name in stretched)
    yield "</figure>"
    for heading, html in details:
        yield f"<details{' open' * (rank <= _OPEN)}><summary>{heading}</summary>{html}</details>"
    yield "</article>\n"
