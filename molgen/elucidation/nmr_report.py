"""The part of the report that shows a structure's assignment, deviations and correlations."""

from collections.abc import Iterator

from molgen.elucidation.explanation import FARTHEST, Explanation
from molgen.writing.pictures import markup

_DOUBTFUL = 3  # spreads
_PIXELS_PER_PPM, _LONGEST_BAR = 4, 44


def doubtful_carbons(explanation: Explanation) -> set[int]:
    return {
        atom
        for atom, _, seen, predicted, spread, is_outside in explanation["carbons"]
        if is_outside or (seen is not None and abs(seen - predicted) > _DOUBTFUL * spread)
    }


def nmr_details(explanation: Explanation) -> Iterator[tuple[str, str]]:
    """Each a heading and its HTML."""
    if explanation["carbons"]:
        rows = "".join(_assignment(explanation, doubtful_carbons(explanation)))
        header = "<tr><th>Signal<th>Observed<th>Predicted<th colspan=2>Deviation"
        yield "Assignment, in ppm", f"<table>{header}{rows}</table>"
    if explanation["correlations"]:
        yield "Correlations", f'<ul class="peaks">{"".join(_correlations(explanation))}</ul>'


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
