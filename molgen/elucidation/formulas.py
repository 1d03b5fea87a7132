"""Which exact formulas to search, from the user's formula and the file's."""

from collections import Counter
from itertools import islice

from molgen.atoms.compositions import Composition, spell
from molgen.atoms.types import HYDROGEN, AtomType
from molgen.constraints.options import Constraints
from molgen.elucidation.units import MAX_ATOMS
from molgen.formula.formula import Formula, ranges_of, why_empty
from molgen.formula.higher_valences import C, check_is_plain, plain_formula
from molgen.generation.plan import Plan
from molgen.generation.request import checked_request
from molgen.spectra.lsd_statements import LsdAtom
from molgen.spectra.nmr_data import NmrData, Signal
from molgen.utilities.errors import InputError

MAX_FORMULAS = 50

_MOST_LISTED = 100_000


def plan_for(
    formula: str | Formula | None, data: NmrData, jobs: int | None, constraints: Constraints
) -> Plan:
    """It holds the constraints. Where candidates bring their own formulas, any will do for it."""
    if constraints.get("merge_kekule") is False:
        raise InputError(
            "NMR cannot tell Kekulé forms apart, so --merge-kekule cannot be turned off"
        )
    on_formulas = [key for key in ("mass", "valences", "higher_valences") if constraints.get(key)]
    if on_formulas and (data.lsd or not formula):
        cause = "LSD's language states each atom" if data.lsd else "there is no --formula"
        raise InputError(f"--{on_formulas[0].replace('_', '-')} cannot apply, since {cause}")
    formula = formula if isinstance(formula, Formula) else Formula(formula or "C")
    defaults: Constraints = {}
    if not (data.lsd or constraints.get("valences")):
        try:
            check_is_plain(formula)
            defaults["higher_valences"] = True
        except InputError:
            pass  # an ion, or typed atoms, which then say all that there is to say
    return Plan(checked_request(formula, jobs=jobs, constraints=defaults | constraints))


def exact_formulas(plan: Plan, data: NmrData) -> list[Composition]:
    """Without the atoms of groups, which the search makes for itself."""
    request = plan.request
    found = list(islice(request.compositions(), _MOST_LISTED))
    if not found:
        raise InputError(
            f"{request.formula} has no isomers: "
            f"{'none has that mass' if request.has_mass else why_empty(request.formula)}"
        )
    if request.has_higher_valences:
        found = list({spell(plain := plain_formula(own)): plain for own in found}.values())
    if not data.lsd:
        found = [own for own in found if [atom for atom in own if atom.element == "C"] == [C]]
    if not found:
        raise InputError(
            f"{request.formula} must have carbon, all of it neutral and unlabelled; a charge goes "
            "on a heteroatom"
        )
    if len(found) > MAX_FORMULAS:
        raise InputError(
            f"{request.formula} stands for more exact formulas than the limit of {MAX_FORMULAS}"
        )
    return found


def lsd_with_formula(data: NmrData, given: str | Formula | None) -> tuple[NmrData, str]:
    """The atoms of MULT make the formula. As in pyLSD, another formula may add heteroatoms."""
    assert data.lsd
    atoms, signals = list(data.lsd.atoms), list(data.signals)
    least, most = (sum(end(atom.hydrogens) for atom in atoms) for end in (min, max))
    stated = [_elements_of(text) for text in (given, data.formula) if text]
    if len(stated) == 2 and stated[0] != stated[1]:
        raise InputError(f"{data.name} has FORM {data.formula}, which is not {given}")
    if stated:
        hydrogens = stated[0].pop("H", 0)
        stated[0].subtract(atom.atom.element for atom in atoms)
        for element in (+stated[0]).elements() if stated[0].total() <= MAX_ATOMS else ():
            atom = AtomType(element)
            atoms.append(LsdAtom(atom, frozenset(range(3)), frozenset(range(atom.valence))))
            signals.append(Signal(element, None, None, 1, False))
            most += atom.valence - 1
        if (
            -stated[0]
            or stated[0]["C"]
            or stated[0].total() > MAX_ATOMS
            or not least <= hydrogens <= most
        ):
            own = _spelled(data.lsd.atoms, least)
            raise InputError(
                f"the MULT lines of {data.name} make {own}, which does not fit "
                f"{given or data.formula}"
            )
    elif least < most:
        raise InputError(
            f"{data.name} leaves the hydrogens of some atoms open; give FORM or --formula"
        )
    else:
        hydrogens = least
    if len(atoms) > len(data.lsd.atoms) and data.lsd.limits:
        raise InputError(f"{data.name} has PROP, so each atom of its formula needs a MULT")
    return data._replace(signals=signals, lsd=data.lsd._replace(atoms=atoms)), _spelled(
        atoms, hydrogens
    )


def _spelled(atoms: list[LsdAtom], hydrogens: int) -> str:
    return spell(Counter(atom.atom for atom in atoms) + Counter({HYDROGEN: hydrogens}))


def _elements_of(text: str | Formula) -> Counter[str]:
    """Whatever their types. The formula need not have an isomer with the default valences."""
    formula = text if isinstance(text, Formula) else Formula(text)
    counts = Counter[str]()
    for atom, (low, high) in ranges_of(formula).items():
        if low != high:
            raise InputError(f"with LSD's language the formula must be exact, and {formula} is not")
        counts[atom.element] += low
    return counts
