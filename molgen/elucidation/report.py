"""The HTML report: each structure drawn with its labels, its deviations and its correlations."""

from collections.abc import Iterator, Sequence
from importlib.resources import files
from string import Template

from molgen.elucidation.candidates import FARTHEST, Explanation, mean_deviation, stretched_in
from molgen.molecules.drawing import annotated_svg
from molgen.molecules.parsed import ParsedSmiles
from molgen.writing.pictures import markup
from molgen.writing.records import Records
from molgen.writing.rows import Rows

IN_A_REPORT = 100

_OPEN = 3  # the first so many are shown with their tables unfolded
_DOUBTFUL = 3  # spreads
_RED = 1.0, 0.72, 0.68
_PIXELS_PER_PPM, _LONGEST_BAR = 4, 44


def report(
    title: str, notices: Sequence[str], explanations: Sequence[Explanation], columns: Sequence[str]
) -> str:
    shown = explanations[:IN_A_REPORT]
    rows = Rows(Records(iter([e["smiles"] for e in shown])), tuple(columns), None)
    captions = [row for batch in rows.batches() for row in batch]
    count = (
        f"{len(shown):,} of {len(explanations):,}"
        if len(shown) < len(explanations)
        else f"{len(shown)}"
    )
    return Template((files("molgen.elucidation") / "report.html").read_text("utf-8")).substitute(
        title=markup(title),
        count=f"{count} structure{'s' * (len(explanations) != 1)}",
        notices="".join(f"<li>{markup(text[:1].upper() + text[1:])}.</li>" for text in notices),
        candidates="".join(
            _candidate(n, e, own)
            for n, (e, own) in enumerate(zip(shown, captions, strict=True), start=1)
        ),
    )


def _candidate(rank: int, explanation: Explanation, captions: Sequence[str]) -> str:
    carbons, stretched = explanation["carbons"], stretched_in(explanation)
    labels = {atom: label for atom, label, *_ in carbons if label} | dict(explanation["protons"])
    doubtful = {
        atom: _RED
        for atom, _, seen, predicted, spread, is_outside in carbons
        if is_outside or (seen is not None and abs(seen - predicted) > _DOUBTFUL * spread)
    }
    deviation = mean_deviation(explanation)
    facts = [f"score <b>{explanation['score']:.2f}</b>"]
    facts += [] if deviation is None else [f"mean deviation <b>{deviation:.1f}</b> ppm"]
    facts += [f"<b>{len(stretched)}</b> stretched"] * bool(explanation["correlations"])
    parts = ", ".join(f"{name} {value:+z.1f}" for name, value in explanation["parts"].items())
    is_open = " open" * (rank <= _OPEN)
    html = [
        f"<article><header><h2>{rank}</h2><p>{' &middot; '.join(facts)}</p></header><figure>",
        annotated_svg(ParsedSmiles(explanation["smiles"]), labels, doubtful),
        f"<figcaption>{'<br>'.join(map(markup, filter(None, captions)))}</figcaption>",
        f'<p class="parts">Of the score: {parts}</p>',
        *(f'<p class="stretched">{markup(name)}</p>' for name in stretched),
        f"</figure><details{is_open}><summary>Assignment, in ppm</summary><table>",
        "<tr><th>Signal<th>Observed<th>Predicted<th colspan=2>Deviation",
        *_assignment(explanation, set(doubtful)),
        "</table></details>",
    ]
    if explanation["correlations"]:
        html.append(f'<details{is_open}><summary>Correlations</summary><ul class="peaks">')
        html += [*_correlations(explanation), "</ul></details>"]
    return "".join(html) + "</article>\n"


def _assignment(explanation: Explanation, doubtful: set[int]) -> Iterator[str]:
    rows = sorted(explanation["carbons"], key=lambda row: -(row[3] if row[2] is None else row[2]))
    for atom, label, seen, predicted, _, _ in rows:
        start = f"<tr{' class=doubtful' * (atom in doubtful)}><th>{markup(label) or '&ndash;'}"
        if seen is None:
            yield f"{start}<td>not seen<td>{predicted:.1f}<td><td>"
            continue
        length = min(round(_PIXELS_PER_PPM * abs(seen - predicted)), _LONGEST_BAR)
        left = _LONGEST_BAR - length * (seen < predicted)
        bar = f'<td class=bar><i style="margin-left:{left}px;width:{length + 1}px"></i>'
        yield f"{start}<td>{seen:.1f}<td>{predicted:.1f}<td>{seen - predicted:+z.1f}{bar}"


def _correlations(explanation: Explanation) -> Iterator[str]:
    for name, bonds, is_stretched in explanation["correlations"]:
        length = bonds if bonds <= FARTHEST else f"&gt;{FARTHEST}"
        yield (
            f"<li{' class=stretched' * is_stretched}>{markup(name)} "
            f"<b><sup>{length}</sup>J</b></li>"
        )
