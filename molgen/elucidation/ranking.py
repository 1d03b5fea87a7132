"""The last word on the best candidates: better assignments, and perhaps a better predictor."""

from collections.abc import Sequence

from molgen.elucidation.candidates import Candidate, spelled
from molgen.elucidation.explanation import Explanation
from molgen.generation.threads import Poll

RANKED_AGAIN, IN_A_REPORT = 200, 100

# A structure that is this far behind the best is not worth a 3D model.
_HOPELESS, _AT_LEAST = 10, 20
_AT_ONCE = 25


def explained(
    candidates: Sequence[Candidate], top: int, with_csp5: bool, poll: Poll
) -> list[Explanation]:
    """The best `top`, in order."""
    ordered = _in_order(candidates)
    first, rest = ordered[:RANKED_AGAIN], ordered[RANKED_AGAIN:]
    first = _in_order([c.refitted() if c.problem.carbons else c for c in first])
    if with_csp5 and first:
        hopeful = max(_AT_LEAST, sum(c.score > first[0].score - _HOPELESS for c in first))
        first, rest = _in_order(_by_csp5(first[:hopeful], poll)), first[hopeful:] + rest
    found = _explanations(first[:top], IN_A_REPORT, poll)
    later = _explanations(rest[: max(0, top - len(found))], IN_A_REPORT - len(found), poll)
    # Scores from two predictors do not compare, so those that csp5 has not seen stay behind.
    excess = max(0, later[0]["score"] - found[-1]["score"]) if later else 0
    for explanation in later:
        explanation["score"] = round(explanation["score"] - excess, 2)
    return (found + later)[:top]


def _in_order(candidates: Sequence[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda c: (-c.score, c.finding.invariant))


def _explanations(candidates: Sequence[Candidate], in_full: int, poll: Poll) -> list[Explanation]:
    found: list[Explanation] = []
    for candidate in candidates:
        poll()
        found += candidate.explanations(in_full=len(found) < in_full)
    return found


def _by_csp5(candidates: Sequence[Candidate], poll: Poll) -> list[Candidate]:
    from molgen.shifts.neural import SPREAD, predict_by_csp5

    found = []
    for start in range(0, len(candidates), _AT_ONCE):
        poll()
        batch = candidates[start : start + _AT_ONCE]
        spellings = [spelled(candidate.graphs()[0]) for candidate in batch]
        predicted = predict_by_csp5([smiles for smiles, _ in spellings])
        for candidate, (_, order), shifts in zip(batch, spellings, predicted, strict=True):
            found.append(
                candidate.refitted({order[a]: (shift, SPREAD) for a, shift in shifts.items()})
            )
    return found
