from collections.abc import Callable, Sequence
import enum
from typing import Any, Final


class PastLimit(ValueError):
    pass

def wrap_each(values: list[str], cls: type, attribute: str) -> list[Any]:
    """
    For each value, an instance of a plain class that has nothing but this attribute.
    """

def count_modulo(types: Sequence[tuple[int, int]], most_bonds: int, most_hydrogens: int, wanted: Sequence[tuple[Sequence[int], int]], prime: int, weights: tuple[int, int, Sequence[Sequence[int]]], poll: Callable[[], object]) -> list[int]:
    """
    Isomers modulo a prime. A type is (valence, most), and a formula (exponents, bonds).
    """

class Format(enum.Enum):
    COUNT = 0

    SMILES = 1

    SDF = 2

    GRAPHS = 3

class Traits:
    """What constraints and stereo need to know of an atom type."""

    def __init__(self, element: int, electronegativity: int, ether: bool, electrons: Sequence[Sequence[int]], aromatic_smiles: Sequence[str], geometry: int, bracket_head: str, bracket_tail: str, isotope: int, charge: int, mobility: int) -> None: ...

class Substituent:
    """What a macroatom has beyond its root."""

    def __init__(self, smiles_before: str, sdf_atoms: Sequence[tuple[str, Sequence[tuple[str, int]]]], bonds: Sequence[tuple[int, int, int, bool]], smiles_branch: str = '', kinds: Sequence[int] = []) -> None: ...

class Kind:
    """An atom type's valence, and how it is spelled."""

    def __init__(self, valence: int, smiles: Sequence[str], sdf_atom: str, sdf_properties: Sequence[tuple[str, int]], traits: Traits, substituent: Substituent | None = None, has_single_bonds: bool = False) -> None: ...

class Outline:
    """What constraints have told of all skeletons."""

    def __init__(self, least_rings: int, most_rings: int, most_leaves: int, reserved: Sequence[int], seed: Sequence[tuple[Sequence[int], int, int]]) -> None: ...

class Composition:
    """One exact formula, with pairs of kind and count."""

    def __init__(self, atoms: Sequence[tuple[int, int]], ligands: Sequence[tuple[int, int]], hydrogens: int, outline: Outline | None) -> None: ...

class Is(enum.Enum):
    """What a test of an atom asks."""

    LOCAL = 0

    NOT = 1

    ALL = 2

    ANY = 3

    RING_COUNT = 4

    SMALLEST_RING = 5

    RING_OF_SIZE = 6

    RING_BONDS = 7

    ENVIRONMENT = 8

class Test:
    def __init__(self, kind: Is, operands: Sequence[int], low: int, high: int, cells: Sequence[int]) -> None: ...

class QueryAtom:
    def __init__(self, test: int, bonds: Sequence[tuple[int, int]], least_raises: int, most_raises: int, may_be_ligand: bool, after: int) -> None: ...

class Query:
    def __init__(self, tests: Sequence[Test], shapes: Sequence[Sequence[QueryAtom]]) -> None: ...

class Range:
    def __init__(self, low: int, high: int) -> None: ...

UNBOUNDED: int = 1073741824

class Rule:
    """A constraint. See constraints/rules.hpp."""

def shortest_cycle(length: int) -> Rule: ...

def longest_ring(length: int) -> Rule: ...

def cycle_count(length: int, range: Range) -> Rule: ...

def small_rings_apart() -> Rule: ...

def planar() -> Rule: ...

def aromatic_atoms(atoms: int, unbranched: int) -> Rule: ...

def unstrained(families: Sequence[int]) -> Rule: ...

def bond_count(order: int, range: Range) -> Rule: ...

def match_count(query: Query, range: Range) -> Rule: ...

def orbit_count(kinds: Sequence[int], range: Range) -> Rule: ...

def one_kekule_form() -> Rule: ...

class ConditionAtom:
    def __init__(self, may: Sequence[int], must: Sequence[int], bonds: Sequence[tuple[int, int]]) -> None: ...

class ConditionPattern:
    def __init__(self, atoms: Sequence[ConditionAtom], matches: Range) -> None: ...

class Conditions:
    """See assembly/conditions.hpp."""

    def __init__(self, patterns: Sequence[ConditionPattern], double_bonds: Range, triple_bonds: Range, longest_ring: int, allenes: bool, counted_kinds: Sequence[int], orbits: Range) -> None: ...

class Opening:
    """Where an atoms-first search begins."""

class Survey:
    """See running/surveys.hpp."""

    @property
    def work(self) -> float: ...

    @property
    def structures(self) -> float: ...

    @property
    def cost(self) -> float: ...

    @property
    def lines(self) -> list[tuple[str, float]]: ...

    @property
    def is_whole(self) -> bool: ...

def small_bicycles(neighbours: Sequence[Sequence[int]], start: int) -> list[tuple[int, list[int], list[int], bool]]:
    """
    Those with a bridgehead at `start`, as the fields of Bicycle in stereo/bicycles.hpp.
    """

class StereoOptions:
    def __init__(self, formal: bool, merge_enantiomers: bool) -> None: ...

class Stereoisomers:
    """Of one compound. See stereo/isomers.hpp."""

    def __init__(self, kinds: Sequence[Kind], atoms: Sequence[tuple[int, int, int, bool, int, bool]], bonds: Sequence[tuple[int, int, int]], pieces: int, options: StereoOptions) -> None: ...

    def units(self) -> list[tuple[str, list[int], list[int]]]:
        """The shape, the ends and the ports of each."""

    def add_automorphism(self, image: Sequence[int]) -> None: ...

    def start(self, units: int, bits: int, groups: Sequence[int]) -> None:
        """
        Some units keep the given bits, but each of the groups may flip as a whole.
        """

    def configurations(self, most: int) -> list[tuple[int, int]]:
        """
        For each of the next isomers: its bits, and the units that need a mark.
        """

    def count(self) -> tuple[int, int]:
        """Its high word and its low word."""

    def read(self, lines: int) -> str:
        """The next lines; none at the end."""

class Aim(enum.Enum):
    MINIMIZE = 0

    MAXIMIZE = 1

    TARGET = 2

class FeatureWeights:
    """See indices/likelihood.hpp."""

    def __init__(self, features: bytes, weights: bytes, unknown: Sequence[int], cap: int, cap_per_atom: int) -> None: ...

    LOCAL_FAMILIES: Final[int] = ...
    """(arg: object, /) -> int"""

    UNIT: Final[float] = ...
    """(arg: object, /) -> float"""

def features(kinds: Sequence[Kind], graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> bytes:
    """Those of the likelihood, as 32-bit numbers."""

class Goal:
    """The weights of the built-in indices, and what to aim for."""

    def __init__(self, wiener: float, randic: float, group_log_p: float, aim: Aim, target: float, likelihood: float, feature_weights: FeatureWeights | None) -> None: ...

    def cost(self, value: float) -> float: ...

    def value(self, kinds: Sequence[Kind], graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> float: ...

def best_so_far(goal: Goal, top: int) -> Rule: ...

class GraphChecker:
    """Of single graphs. See graph_checker.hpp."""

    def __init__(self, kinds: Sequence[Kind], rulebook: tuple[Composition, Sequence[Rule]]) -> None: ...

    def accepts(self, graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> bool: ...

    def kekule_forms(self, graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> list[tuple[list[int], list[tuple[int, int, int]]]]: ...

class Method(enum.Enum):
    EXCHANGE = 0

    EXCHANGE_OR_SWAP = 1

    TREE_CODE = 2

    MATRIX = 3

def anneal(kinds: Sequence[Kind], start: tuple[Sequence[int], Sequence[tuple[int, int, int]]], method: Method, frozen: Sequence[tuple[int, int]], rulebooks: Sequence[tuple[Composition, Sequence[Rule]]], check: object | None, goal: Goal, value: object | None, plateaus: Sequence[tuple[float, int]], top: int, seed: int, poll: object) -> tuple[list[tuple[str, float]], list[list[float]], list[tuple[list[int], list[tuple[int, int, int]]]]]:
    """
    The best SMILES with their values, the moments on each plateau, and the best graphs.
    """

class Sampler:
    """See counting/sampler.hpp."""

    def __init__(self, kinds: Sequence[Kind], composition: Composition, poll: object) -> None: ...

    def multigraphs(self) -> float: ...

    def draw(self, seed: int) -> str: ...

class IncrementRow:
    def __init__(self, base: float, spread: float, alkane: Sequence[float], alkene: Sequence[float], alkyne: Sequence[float], arene: Sequence[float], in_arene: Sequence[float], carbonyl: float, derivative: float) -> None: ...

class Increments:
    """See shifts/increments.hpp."""

    def __init__(self, rows: Sequence[IncrementRow], steric: Sequence[Sequence[float]], ring: Sequence[float], geminal: Sequence[float], fused_arene: Sequence[float], azole_nitrogen: Sequence[float], carbonic_acid_derivative: float) -> None: ...

    @staticmethod
    def groups() -> list[str]: ...

class CarbonShiftModel:
    """See shifts/predictor.hpp."""

    def __init__(self, increments: Increments, corrections: FeatureWeights | None, spread_factors: Sequence[float]) -> None: ...

    SPHERES: Final[int] = ...
    """(arg: object, /) -> int"""

    FAMILY_SHIFT: Final[int] = ...
    """(arg: object, /) -> int"""

    UNIT: Final[float] = ...
    """(arg: object, /) -> float"""

    def predict(self, kinds: Sequence[Kind], graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> list[tuple[int, float, float]]:
        """Each carbon with its shift and the spread of that."""

    def features(self, kinds: Sequence[Kind], graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> list[tuple[int, float, float, bytes]]:
        """The same by increments alone, and its features as 32-bit numbers."""

class LibraryModel:
    """Its heights are 32-bit floats."""

    def __init__(self, rows: FeatureWeights, heights: bytes, share: float) -> None: ...

class MassSpectrum:
    """See mass_spectra/spectrum_scorer.hpp."""

    def __init__(self, masses: Sequence[int], heights: Sequence[float], kind_masses: Sequence[int], isotopes: Sequence[Sequence[tuple[int, float]]], library: LibraryModel | None, weight: float) -> None: ...

    def explain(self, kinds: Sequence[Kind], graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> tuple[float, list[float], list[tuple[list[int], int, int, float]]]:
        """The cosine, the predicted heights, and the fragments."""

def spectrum_features(kinds: Sequence[Kind], graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]]) -> bytes:
    """Those of a library model, as 32-bit numbers."""

class UnitTail:
    def __init__(self, plain: int, kind: int, order: int) -> None: ...

class Unit:
    def __init__(self, plain: int, kind: int, valence: int, tails: Sequence[UnitTail], partners: int) -> None: ...

class UnitState:
    def __init__(self, unit: int, hydrogens: int, degree: int) -> None: ...

class UnitFormula:
    def __init__(self, kinds: Sequence[Kind], units: Sequence[Unit], states: Sequence[UnitState], counts: Sequence[int], hydrogens: int, charge: int, classes: Sequence[Sequence[int]]) -> None: ...

class ShiftRange:
    def __init__(self, state: int, neighbours: Sequence[int], low: float, high: float, gap: tuple[float, float]) -> None: ...

class Signal:
    def __init__(self, shift: float, plain: int, states: int, count: int, may_have_more: bool, twin: int, absent_hmbc: float, absent_cosy: float, hmbc: Sequence[int], cosy: Sequence[int]) -> None: ...

class Correlation:
    def __init__(self, sources: Sequence[int], targets: Sequence[int], shortest: int, longest: int, longest_stretched: int, prices: Sequence[float]) -> None: ...

    UNLIMITED: Final[int] = ...
    """(arg: object, /) -> int"""

class NeighbourLimit:
    def __init__(self, atom: int, among: Sequence[int], least: int, most: int) -> None: ...

class SubstructureAtom:
    def __init__(self, states: int, assigned: int, earlier: Sequence[int]) -> None: ...

class Substructure:
    def __init__(self, atoms: Sequence[SubstructureAtom]) -> None: ...

class Statements:
    def __init__(self, bonds: Sequence[tuple[int, int]], limits: Sequence[NeighbourLimit], substructures: Sequence[Substructure], expression: Sequence[int]) -> None: ...

class ElucidationProblem:
    """See elucidation/problem.hpp."""

    def __init__(self, formula: UnitFormula, ranges: Sequence[ShiftRange], obeys_ranges: bool, is_strict: bool, signals: Sequence[Signal], correlations: Sequence[Correlation], exchangeable: int, statements: Statements | None, shift_model: CarbonShiftModel, likelihood: FeatureWeights, likelihood_weight: float, mass_spectrum: MassSpectrum | None) -> None: ...

class Fit:
    """See elucidation/scoring.hpp."""

    @property
    def shifts(self) -> float: ...

    @property
    def equivalence(self) -> float: ...

    @property
    def correlations(self) -> float: ...

    @property
    def mass_spectrum(self) -> float: ...

    @property
    def likelihood(self) -> float: ...

    @property
    def stretched(self) -> int: ...

    @property
    def concessions(self) -> int: ...

    @property
    def cost(self) -> float: ...

class Finding:
    """See elucidation/findings.hpp."""

    @property
    def fit(self) -> Fit: ...

    @property
    def signals(self) -> list[int]: ...

    @property
    def bearers(self) -> list[int]: ...

    @property
    def invariant(self) -> int: ...

    def graphs(self) -> list[tuple[list[int], list[tuple[int, int, int]]]]: ...

class Findings:
    def __init__(self, top: int, ceiling: float = 1000000000.0) -> None: ...

    def ceiling(self, concessions: int) -> float: ...

    def merge(self, other: Findings) -> None: ...

    def ranked(self, most_concessions: int, margin: float) -> list[Finding]: ...

    def best(self) -> Finding | None: ...

    def __len__(self) -> int: ...

class Solver:
    def __init__(self, problem: ElucidationProblem, rulebooks: object | None, last_check: object | None) -> None: ...

    @property
    def protons(self) -> list[int]: ...

    def inspect(self, finding: Finding) -> tuple[list[int], list[int]]:
        """
        The length of each correlation, and the carbons that are outside their ranges.
        """

    def search(self, findings: Findings, least_stretched: int, most_stretched: int, part: int, parts: int, most_work: float, is_time_up: object) -> tuple[float, bool]: ...

    def anneal(self, findings: Findings, most_concessions: int, seed: int, work: float, is_time_up: object) -> tuple[float, bool]: ...

    def fit_lines(self, findings: Findings, lines: bytes, is_time_up: object) -> tuple[float, bool]: ...

    def fit(self, findings: Findings, graph: tuple[Sequence[int], Sequence[tuple[int, int, int]]], most_concessions: int, is_time_up: object) -> tuple[float, bool]: ...

    def refit(self, finding: Finding, predictions: Sequence[tuple[float, float]]) -> Finding:
        """
        With a better assignment if one is near, and perhaps by other shifts and spreads.
        """

class Compound:
    """See text/compound.hpp."""

    def __init__(self, smiles: str) -> None: ...

    def adopt_marks(self, original: str, order: Sequence[int]) -> bool: ...

    def graph(self) -> tuple[int, bool, dict[int, list[int]], list[set[int]]]:
        """The constitution, for nauty. Its first vertices are the atoms."""

    def bare_graph(self) -> tuple[int, bool, dict[int, list[int]], list[set[int]]]:
        """The same without bond orders, charges and hydrogens."""

    def is_moved(self, generators: Sequence[Sequence[int]]) -> bool: ...

    def has_idle_mark(self, image: Sequence[int]) -> bool: ...

    def write(self, order: Sequence[int]) -> str: ...

class AtomPairs:
    """See text/atom_pairs.hpp."""

    def __init__(self, smiles: str, elements: Sequence[str]) -> None: ...

    @property
    def keys(self) -> list[int]: ...

    def similarity(self, other: AtomPairs) -> float: ...

def spell_words(words: Sequence[str], bonds: Sequence[tuple[int, int, str]], planes: Sequence[Sequence[tuple[int, int]]], disputable: Sequence[Sequence[int]]) -> tuple[str, list[int]]:
    """A SMILES, and the atoms in its order. See text/respelling.hpp."""

class Faults:
    """See geometry/blueprint.hpp."""

    @property
    def length(self) -> float: ...

    @property
    def angle(self) -> float: ...

    @property
    def bend(self) -> float: ...

    @property
    def twist(self) -> float: ...

    @property
    def contact(self) -> float: ...

    @property
    def keeps_stereo(self) -> bool: ...

class Builder:
    """Of models for one blueprint. See geometry/blueprint.hpp."""

    def __init__(self, skeleton: int, radii: Sequence[float], bonds: Sequence[tuple[int, int, float]], angles: Sequence[tuple[int, int, int, float]], torsions: Sequence[tuple[Sequence[int], float, float, bool, int]], flat: Sequence[Sequence[int]], hands: Sequence[tuple[Sequence[int], float]]) -> None: ...

    def search(self, seed: int, noise: float) -> list[list[float]]:
        """The torsion search, with the skeleton and then the hydrogens refined."""

    def refine(self, start: Sequence[Sequence[float]], force: float) -> tuple[list[list[float]], float]:
        """The whole, and its energy."""

    def gradient(self, at: Sequence[Sequence[float]]) -> list[list[float]]: ...

    def faults(self, at: Sequence[Sequence[float]]) -> Faults: ...

def sign_vectors(variables: int, chosen: int, relations: Sequence[Sequence[tuple[int, int, int]]], symmetries: Sequence[Sequence[tuple[int, int, int]]]) -> bytes:
    """A 64-bit word for each. See geometry/sign_vectors.hpp."""

class Task:
    """Compositions to be walked: atoms first if it has conditions."""

    def __init__(self, kinds: Sequence[Kind], compositions: Sequence[Composition], format: Format, part: int, parts: int, jobs: int, rules: Sequence[Rule], aromatic: bool, stereo: StereoOptions | None, most_listed: int = 256, conditions: Conditions | None = None, openings: Sequence[Opening] = []) -> None: ...

    @property
    def work(self) -> int: ...

    @property
    def structures(self) -> int: ...

    def run(self, reader: Callable[[memoryview, int], object]) -> None:
        """
        Call reader(text, records) for each chunk in order, and with nothing while waiting.
        """

def survey_start(task: Task, most_work: float, most_structures: float) -> Survey: ...

def survey_sample(task: Task, most_work: float, breadth: float, seed: int) -> Survey: ...

def survey_output(task: Task, most_work: float, breadth: float, seed: int, lines: int, earlier: Survey | None) -> Survey: ...

def find_openings(task: Task, most_work: float) -> list[Opening]: ...

class GraphColumns:
    """See output/graph_writer.hpp."""

    def __init__(self) -> None: ...

class Stream:
    """A task that runs in the background until it is dropped."""

    def __init__(self, task: Task) -> None: ...

    def read(self) -> str | None:
        """The next chunk: empty if none came in time, None at the end."""

    def read_graphs(self, scratch: GraphColumns) -> list[bytes] | None:
        """The same, as columns."""
