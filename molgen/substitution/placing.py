"""`substitute`: the permutational isomers of a skeleton."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from molgen.groups.labellings import Rung
from molgen.substitution.problem import Problem
from molgen.utilities.errors import InputError
from molgen.utilities.lazy import LazyModule
from molgen.writing.molecules import molecules_of_records

if TYPE_CHECKING:
    import sympy
    from sympy import combinatorics
else:
    sympy, combinatorics = LazyModule("sympy"), LazyModule("sympy.combinatorics")


def substitute(
    skeleton: str,
    *ligands: str | Sequence[str],
    count: bool = False,
    by_content: bool = False,
    cycle_index: bool = False,
    explain: bool = False,
    stereo: bool = False,
    merge_enantiomers: bool = False,
    group: str | Sequence[str] | combinatorics.PermutationGroup | None = None,
    centre: str | None = None,
    sites: bool = False,
    labels: bool = False,
    limit: int | None = None,
) -> Any:
    """Every way to put the ligands on the skeleton's sites: its permutational isomers.

    Two ways are the same if an element of the skeleton's group turns one into the other.

    Parameters
    ----------
    skeleton
        A SMILES, or the name of a shape such as "octahedral". The sites are its `*` atoms, or else
        its hydrogens.
    *ligands
        Each with its number or range, as in "Cl:2" or "Br:0-3". Hydrogen fills the other sites.
        A chelate has a `*` on each donor, or is a name such as "en".
    count
        Return what `count_substitutions` does.
    by_content
        Return what `count_substitutions_by_content` does.
    cycle_index
        Return what `substitution_cycle_index` does.
    explain
        Return what `substitution_ladders` does.
    stereo
        Take the stereoisomers of each permutational isomer.
    merge_enantiomers
        Keep one of each pair of mirror images.
    group
        The group on the sites, in place of the skeleton's own: generators as cycles that count from
        1, such as "(1 2 3), (1 2)", or a SymPy `PermutationGroup`.
    centre
        The central atom of a named shape.
    sites
        Add the ligand on each site to what is written.
    labels
        Add the textbook's label, such as "cis". With chelates it is added anyway.
    limit
        Stop after so many structures.

    Returns
    -------
    Molecules
        A lazy iterator of `Molecule`, unless one of the first four keywords is set.

    Examples
    --------
    >>> [molecule.smiles for molecule in substitute("c1ccccc1", "Cl:2")]
    ['c1(Cl)c(Cl)cccc1', 'c1(Cl)cc(Cl)ccc1', 'c1(Cl)ccc(Cl)cc1']

    Notes
    -----
    The isomers are built on a ladder of double cosets: Gugisch et al. (2007), section 2.2.
    """
    problem = _problem(skeleton, ligands, stereo, merge_enantiomers, group, centre, labels)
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
    return molecules_of_records(lambda: problem.records(sites, limit))


def count_substitutions(
    skeleton: str,
    *ligands: str | Sequence[str],
    stereo: bool = False,
    merge_enantiomers: bool = False,
    group: str | Sequence[str] | combinatorics.PermutationGroup | None = None,
    centre: str | None = None,
) -> int:
    """The number of molecules that `substitute` gives, by Burnside's lemma.

    Parameters
    ----------
    skeleton
        A SMILES, or the name of a shape such as "octahedral". The sites are its `*` atoms, or else
        its hydrogens.
    *ligands
        Each with its number or range, as in "Cl:2" or "Br:0-3". Hydrogen fills the other sites.
        A chelate has a `*` on each donor, or is a name such as "en".
    stereo
        Take the stereoisomers of each permutational isomer.
    merge_enantiomers
        Keep one of each pair of mirror images.
    group
        The group on the sites, in place of the skeleton's own: generators as cycles that count from
        1, such as "(1 2 3), (1 2)", or a SymPy `PermutationGroup`.
    centre
        The central atom of a named shape.

    Returns
    -------
    int
        The number of permutational isomers.

    Examples
    --------
    >>> count_substitutions("c1ccccc1-c1ccccc1", "Cl:1-")
    209
    """
    problem = _problem(skeleton, ligands, stereo, merge_enantiomers, group, centre)
    _require_ligand(problem)
    return problem.count()


def count_substitutions_by_content(
    skeleton: str,
    *ligands: str | Sequence[str],
    stereo: bool = False,
    merge_enantiomers: bool = False,
    group: str | Sequence[str] | combinatorics.PermutationGroup | None = None,
    centre: str | None = None,
) -> dict[tuple[int, ...], int]:
    """The number of permutational isomers for each choice of how often each ligand is used.

    Parameters
    ----------
    skeleton
        A SMILES, or the name of a shape such as "octahedral". The sites are its `*` atoms, or else
        its hydrogens.
    *ligands
        Each with its number or range, as in "Cl:2" or "Br:0-3". Hydrogen fills the other sites.
        A chelate has a `*` on each donor, or is a name such as "en".
    stereo
        Take the stereoisomers of each permutational isomer.
    merge_enantiomers
        Keep one of each pair of mirror images.
    group
        The group on the sites, in place of the skeleton's own: generators as cycles that count from
        1, such as "(1 2 3), (1 2)", or a SymPy `PermutationGroup`.
    centre
        The central atom of a named shape.

    Returns
    -------
    dict
        From each content, which is the number of each ligand and last of hydrogen, to its count.

    Examples
    --------
    >>> count_substitutions_by_content("c1ccccc1", "Cl:1-2")
    {(1, 5): 1, (2, 4): 3}
    """
    problem = _problem(skeleton, ligands, stereo, merge_enantiomers, group, centre)
    _require_ligand(problem)
    return problem.by_content()


def substitution_ladders(
    skeleton: str,
    *ligands: str | Sequence[str],
    merge_enantiomers: bool = False,
    group: str | Sequence[str] | combinatorics.PermutationGroup | None = None,
    centre: str | None = None,
) -> dict[tuple[int, ...], list[Rung]]:
    """The ladders of subgroups on which `substitute` builds its isomers.

    Parameters
    ----------
    skeleton
        A SMILES, or the name of a shape such as "octahedral". The sites are its `*` atoms, or else
        its hydrogens.
    *ligands
        Each with its number or range, as in "Cl:2" or "Br:0-3". Hydrogen fills the other sites.
        A chelate has a `*` on each donor, or is a name such as "en".
    merge_enantiomers
        Keep one of each pair of mirror images.
    group
        The group on the sites, in place of the skeleton's own: generators as cycles that count from
        1, such as "(1 2 3), (1 2)", or a SymPy `PermutationGroup`.
    centre
        The central atom of a named shape.

    Returns
    -------
    dict
        From each content, which is the number of each ligand and last of hydrogen, to its rungs.

    Examples
    --------
    >>> [rung.double_cosets for rung in substitution_ladders("c1ccccc1", "Cl:2")[2, 4]]
    [1, 1, 3, 3]
    """
    problem = _problem(skeleton, ligands, False, merge_enantiomers, group, centre)
    _require_ligand(problem)
    return problem.ladders()


def substitution_cycle_index(
    skeleton: str,
    *,
    merge_enantiomers: bool = False,
    group: str | Sequence[str] | combinatorics.PermutationGroup | None = None,
    centre: str | None = None,
) -> sympy.Poly:
    """The cycle index of the group that permutes the skeleton's sites.

    Parameters
    ----------
    skeleton
        A SMILES, or the name of a shape such as "octahedral". The sites are its `*` atoms, or else
        its hydrogens.
    merge_enantiomers
        Keep one of each pair of mirror images.
    group
        The group on the sites, in place of the skeleton's own: generators as cycles that count from
        1, such as "(1 2 3), (1 2)", or a SymPy `PermutationGroup`.
    centre
        The central atom of a named shape.

    Returns
    -------
    sympy.Poly
        A polynomial in x1, x2, ..., where xk stands for a cycle of length k.

    Examples
    --------
    >>> substitution_cycle_index("C=C").as_expr()
    x1**4/8 + x1**2*x2/4 + 3*x2**2/8 + x4/4
    """
    return _problem(skeleton, (), False, merge_enantiomers, group, centre).index.polynomial()


def _problem(
    skeleton: str,
    ligands: Sequence[str | Sequence[str]],
    stereo: bool,
    merge_enantiomers: bool,
    group: str | Sequence[str] | combinatorics.PermutationGroup | None,
    centre: str | None,
    labels: bool = False,
) -> Problem:
    texts = [text for given in ligands for text in ([given] if isinstance(given, str) else given)]
    return Problem(
        skeleton,
        texts,
        centre=centre,
        group=group,
        merge_enantiomers=merge_enantiomers,
        stereo=stereo,
        labels=labels,
    )


def _require_ligand(problem: Problem) -> None:
    if len(problem.ligands) == 1:  # hydrogen is always one
        raise InputError("there is no ligand; give one, such as Cl:2")


def choose_view(problem: Problem, **flags: bool) -> str | None:
    """The one flag that is set. None stands for the list."""
    chosen = [name for name, wanted in flags.items() if wanted]
    if set(chosen) == {"count", "by_content"}:
        return "by_content"
    if len(chosen) > 1:
        raise InputError(f"choose one of --{' and --'.join(chosen)}".replace("_", "-"))
    if chosen != ["cycle_index"]:
        _require_ligand(problem)
    return chosen[0] if chosen else None
