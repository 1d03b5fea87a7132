"""`substitute`: the permutational isomers of a skeleton."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from molgen.formats.records import Listing
from molgen.model.errors import InputError
from molgen.substitution.problem import Problem

if TYPE_CHECKING:
    from sympy.combinatorics import PermutationGroup


def substitute(
    skeleton: str,
    *ligands: str | Sequence[str],
    count: bool = False,
    by_content: bool = False,
    cycle_index: bool = False,
    explain: bool = False,
    stereo: bool = False,
    merge_enantiomers: bool = False,
    group: str | Sequence[str] | PermutationGroup | None = None,
    centre: str | None = None,
    sites: bool = False,
    limit: int | None = None,
) -> Any:
    """Every way to put the ligands on the skeleton's sites, as a lazy iterator of `Molecule`.

    Two ways are the same if an element of the skeleton's group turns one into the other. The
    options mean what the flags of `molgen substitute` do. Four of them change the result: `count`
    to a number, `cycle_index` to a SymPy polynomial, and `by_content` and `explain` to a dict from
    each content (the number of each ligand, and last of hydrogen) to its count or its ladder.

    >>> [molecule.smiles for molecule in substitute("c1ccccc1", "Cl:2")]
    ['c1(Cl)c(Cl)cccc1', 'c1(Cl)cc(Cl)ccc1', 'c1(Cl)ccc(Cl)cc1']
    >>> substitute("c1ccccc1-c1ccccc1", "Cl:1-", count=True)
    209

    The isomers are built on a ladder of double cosets: Gugisch et al. (2007), section 2.2.
    """
    texts = [text for given in ligands for text in ([given] if isinstance(given, str) else given)]
    problem = Problem(
        skeleton,
        texts,
        centre=centre,
        group=group,
        merge_enantiomers=merge_enantiomers,
        stereo=stereo,
    )
    view = choose_view(
        problem, count=count, by_content=by_content, cycle_index=cycle_index, explain=explain
    )
    if view == "cycle_index":
        return problem.index.polynomial()
    if view:
        return {
            "count": problem.count,
            "by_content": problem.by_content,
            "explain": problem.ladders,
        }[view]()
    return Listing(lambda: problem.records(sites, limit))


def choose_view(problem: Problem, **flags: bool) -> str | None:
    """The one flag that is set. None stands for the list."""
    chosen = [name for name, wanted in flags.items() if wanted]
    if set(chosen) == {"count", "by_content"}:
        return "by_content"
    if len(chosen) > 1:
        raise InputError(f"choose one of {' and '.join(chosen)}".replace("_", "-"))
    if len(problem.ligands) == 1 and chosen != ["cycle_index"]:
        raise InputError("there is no ligand; give one, such as Cl:2")
    return chosen[0] if chosen else None
