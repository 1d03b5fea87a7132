"""Reading a problem in the language of LSD, as its manual defines it, with pyLSD's FORM."""

import re
import warnings
from collections.abc import Callable, Iterator

from molgen.atoms.types import AtomType
from molgen.spectra import lsd_substructures
from molgen.spectra.lsd_commands import Command, commands_in
from molgen.spectra.lsd_statements import LsdAtom, LsdStatements, NeighbourLimit, has_symbol
from molgen.spectra.lsd_substructures import Filter
from molgen.spectra.nmr_data import COSY, HMBC, CrossPeak, NmrData, Signal
from molgen.utilities.errors import InputError


def _carbon_with(hydrogens: int) -> Callable[[AtomType, int, int], bool]:
    return lambda atom, _, own: atom.element == "C" and own == hydrogens


# Of an atom's type, raises and hydrogens.
_LISTS_BY_STATE: dict[str, Callable[[AtomType, int, int], bool]] = {
    "FULL": lambda *_: True,
    "CARB": lambda atom, *_: atom.element == "C",
    "HETE": lambda atom, *_: atom.element != "C",
    "SP3": lambda _, raises, __: raises == 0,
    "SP2": lambda _, raises, __: raises == 1,
    "SP": lambda _, raises, __: raises == 2,
    **{name: _carbon_with(n) for n, name in enumerate(("QUAT", "CH", "CH2", "CH3"))},
    "CHAR": lambda atom, *_: atom.charge != 0,
    "CPOS": lambda atom, *_: atom.charge > 0,
    "CNEG": lambda atom, *_: atom.charge < 0,
}
_LISTS_BY_NUMBER = {"GREQ": int.__ge__, "LEEQ": int.__le__, "GRTH": int.__gt__, "LETH": int.__lt__}
_LISTS_FROM_LISTS: dict[str, Callable[[frozenset[int], frozenset[int]], frozenset[int]]] = {
    "UNIO": frozenset.union,
    "INTE": frozenset.intersection,
    "DIFF": frozenset.difference,
}
_LISTS = {"LIST", "ELEM", *_LISTS_BY_STATE, *_LISTS_BY_NUMBER, *_LISTS_FROM_LISTS}

# These change only what LSD prints, or how often it gives one structure.
_WITHOUT_EFFECT = {"ENTR", "HIST", "DISP", "VERB", "DUPL", "CCLA", "COUF", "STOF"}
_ONLY_VALUE = {"PART": 0, "STEP": 0, "WORK": 1, "MLEV": 0, "FILT": 0, "CNTD": 1, "PIEC": 1}
_OTHERS = {
    "MULT",
    "BOND",
    "HSQC",
    "HMQC",
    "COSY",
    "HMBC",
    "PROP",
    "SHIX",
    "SHIH",
    "ELIM",
    "FORM",
    "MAXS",
    "MAXT",
    "BRUL",
}
_KNOWN = {*_LISTS, *_WITHOUT_EFFECT, *_ONLY_VALUE, *_OTHERS, *lsd_substructures.COMMANDS}


def is_lsd(text: str) -> bool:
    return bool(re.search(r"^[ \t]*MULT[ \t]+\d+[ \t]+[A-Z]", text, re.M))


def read_lsd(text: str, name: str) -> NmrData:
    commands = commands_in(text, name)
    for command in commands:
        if command.name not in _KNOWN:
            raise command.error("molgen lacks this command")
        if command.name in _ONLY_VALUE and command.words != [str(_ONLY_VALUE[command.name])]:
            raise command.error(f"molgen has only {command.name} {_ONLY_VALUE[command.name]}")
    return _File(name, commands).read()


class _File:
    def __init__(self, name: str, commands: list[Command]) -> None:
        self._name, self._commands = name, commands
        self._atoms: list[LsdAtom] = []
        self._index_of: dict[int, int] = {}
        self._bearer_of: dict[int, int] = {}
        self._lists: dict[int, frozenset[int]] = {}

    def _each(self, *names: str, takes: int, most: int | None = None) -> Iterator[Command]:
        for command in self._commands:
            if command.name in names:
                command.takes(takes, most)
                yield command

    def _setting(self, name: str) -> int:
        """0 if it is not given."""
        return max([0, *(command.integer(0) for command in self._each(name, takes=1))][-1], 0)

    def _atom(self, command: Command, number: int) -> int:
        if number not in self._index_of:
            raise command.error(f"no MULT defines atom {number}")
        return self._index_of[number]

    def _bearer(self, command: Command, hydrogen: int) -> int:
        if hydrogen not in self._bearer_of:
            raise command.error(f"no HSQC or HMQC defines hydrogen {hydrogen}")
        return self._bearer_of[hydrogen]

    def read(self) -> NmrData:
        for command in self._each("MULT", takes=4, most=5):
            self._read_atom(command)
        if not self._atoms:
            raise InputError(f"{self._name} has no MULT before its EXIT")
        for command in self._each("HSQC", "HMQC", takes=2):
            atom = self._atom(command, command.integer(0))
            if self._bearer_of.setdefault(command.integer(1), atom) != atom:
                raise command.error(f"hydrogen {command.integer(1)} is already on another atom")
        bonds = [self._bond(command) for command in self._each("BOND", takes=2)]
        stretching = [(c.integer(0), c.integer(1)) for c in self._each("ELIM", takes=2)]
        most, longest = stretching[-1] if stretching else (0, 0)
        statements = LsdStatements(
            self._atoms,
            bonds,
            list(self._limits()),
            Filter(self._commands, self._index_of),
            max(most, 0),
            longest if longest > 0 else None,
            self._setting("MAXT") or None,
        )
        if self._setting("BRUL"):
            warnings.warn(
                f"{self._name}: BRUL 1 is not applied; see --avoid for Bredt's rule", stacklevel=1
            )
        if self._setting("MAXS"):
            warnings.warn(
                f"{self._name}: MAXS is not applied, since all structures are ranked; see --top",
                stacklevel=1,
            )
        peaks = list(map(self._peak, self._each(COSY, HMBC, takes=2, most=4)))
        return NmrData(self._name, self._signals(), peaks, self._formula(), statements)

    def _read_atom(self, command: Command) -> None:
        if (number := command.integer(0)) in self._index_of:
            raise command.error(f"atom {number} is defined twice")
        atom = command.atom_type(1, command.integer(4) if len(command.words) == 5 else 0)
        raises, hydrogens = command.raises(2), frozenset(command.integers(3))
        if min(hydrogens) + min(raises) >= atom.valence:
            raise command.error(f"atom {number} would have no bond left")
        self._index_of[number] = len(self._atoms)
        self._atoms.append(LsdAtom(atom, raises, hydrogens))

    def _bond(self, command: Command) -> tuple[int, int]:
        a, b = (self._atom(command, command.integer(i)) for i in (0, 1))
        if a == b:
            raise command.error("an atom cannot be bound to itself")
        return a, b

    def _formula(self) -> str | None:
        """FORM "C 6 H 12 O 1" has a count after each symbol."""
        texts = [command.text(0) for command in self._each("FORM", takes=1)]
        return "".join(texts[-1].split()) if texts else None

    def _signals(self) -> list[Signal]:
        shifts = {self._atom(c, c.integer(0)): c.real(1) for c in self._each("SHIX", takes=2)}
        protons = [(self._bearer(c, c.integer(0)), c.real(1)) for c in self._each("SHIH", takes=2)]
        return [
            Signal(
                str(number),
                shifts.get(i) if self._atoms[i].atom.element == "C" else None,
                self._atoms[i].hydrogens,
                1,
                False,
                tuple(shift for bearer, shift in protons if bearer == i),
            )
            for number, i in self._index_of.items()
        ]

    def _peak(self, command: Command) -> CrossPeak:
        first = self._bearer if command.name == COSY else self._atom
        targets = tuple(sorted({first(command, number) for number in command.integers(0)}))
        sources = (self._bearer(command, command.integer(1)),)
        if not (targets := tuple(atom for atom in targets if atom not in sources)):
            raise command.error("an atom cannot correlate with itself")
        if len(command.words) == 2:
            return CrossPeak(command.name, sources, targets)
        least, most, shortest = (
            command.integer(2),
            command.integer(-1),
            3 if command.name == COSY else 2,
        )
        if least < shortest or 0 != most < least:
            raise command.error(
                f"the lengths must start at {shortest} or more, and the second be 0 or no less"
            )
        if least > shortest + 1 and not any(self._each("ELIM", takes=2)):
            raise command.error(f"a coupling over {least} bonds needs ELIM")
        return CrossPeak(command.name, sources, targets, (least, most or None))

    def _atoms_in(self, command: Command, index: int) -> frozenset[int]:
        """A list, or one atom."""
        if not command.words[index].startswith("L"):
            return frozenset({self._atom(command, command.integer(index))})
        if (number := command.reference(index, "L")) not in self._lists:
            raise command.error(f"L{number} is not defined above this line")
        return self._lists[number]

    def _limits(self) -> Iterator[NeighbourLimit]:
        """Lists may be defined anew, so their order matters."""
        everything = frozenset(range(len(self._atoms)))
        for command in self._commands:
            if command.name in _LISTS:
                members = frozenset(self._members(command))
                self._lists[
                    command.reference(2 if command.name in _LISTS_FROM_LISTS else 0, "L")
                ] = members
            elif command.name == "PROP":
                command.takes(3, 4)
                number, among, sign = (
                    command.integer(1),
                    self._atoms_in(command, 2),
                    command.words[3:],
                )
                if sign not in ([], ["+"], ["-"]) or number < 0:
                    raise command.error("it takes a number of neighbours, and may end in + or -")
                for atom in sorted(self._atoms_in(command, 0)):
                    if number == 0 and not sign:
                        yield NeighbourLimit(atom, everything - among, 0, 0)
                    else:
                        yield NeighbourLimit(
                            atom,
                            among,
                            0 if sign == ["-"] else number,
                            99 if sign == ["+"] else number,
                        )

    def _members(self, command: Command) -> Iterator[int]:
        name = command.name
        if name == "LIST":
            command.takes(1, 101)
            yield from (
                self._atom(command, command.integer(i)) for i in range(1, len(command.words))
            )
        elif name == "ELEM":
            command.takes(2)
            wanted = command.atom_type(1)
            yield from (i for i, own in enumerate(self._atoms) if has_symbol(own.atom, wanted))
        elif name in _LISTS_BY_NUMBER:
            command.takes(2)
            yield from (
                i
                for n, i in self._index_of.items()
                if _LISTS_BY_NUMBER[name](n, command.integer(1))
            )
        elif name in _LISTS_FROM_LISTS:
            command.takes(3)
            yield from _LISTS_FROM_LISTS[name](
                self._atoms_in(command, 0), self._atoms_in(command, 1)
            )
        else:
            command.takes(1)
            for number, i in self._index_of.items():
                atom, raises, hydrogens = self._atoms[i]
                verdicts = {_LISTS_BY_STATE[name](atom, r, h) for r in raises for h in hydrogens}
                if len(verdicts) > 1:
                    raise command.error(
                        f"atom {number} has several states, of which only some are in the list"
                    )
                if True in verdicts:
                    yield i
