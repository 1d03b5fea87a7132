"""LSD's substructures, and the logical expression that combines them."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from molgen.atoms.types import AtomType
from molgen.reading.text_files import read_text
from molgen.spectra.lsd_commands import Command, commands_in

NOT, AND, OR = -1, -2, -3
"""In an expression, where a number from 0 is a substructure."""
COMMANDS = {"SSTR", "LINK", "ASGN", "DEFF", "SKEL", "PATH", "FEXP", "SUBS"}

_MOST_ATOMS, _MOST_WORDS = 100, 500

_may_name_files = True


def refuse_named_files() -> None:
    """For a process that reads the problems of the web page, which must reach no other file."""
    global _may_name_files
    _may_name_files = False


class SubAtom(NamedTuple):
    atom: AtomType | None
    """None for any."""
    raises: frozenset[int]
    hydrogens: frozenset[int]
    assigned: int | None
    """The index of the atom that it must be."""
    earlier: list[int]
    """The atoms of the substructure that it is bound to."""


def substructure_of(commands: Sequence[Command], index_of: Mapping[int, int]) -> list[SubAtom]:
    """In an order in which each atom is bound to an earlier one, where it can be."""
    atoms: dict[int, SubAtom] = {}
    for command in (c for c in commands if c.name == "SSTR"):
        command.takes(4)
        if (number := command.reference(0, "S")) in atoms or len(atoms) == _MOST_ATOMS:
            raise command.error(
                f"S{number} is defined twice, or is past the limit of {_MOST_ATOMS} atoms"
            )
        atom = None if command.words[1] == "A" else command.atom_type(1)
        atoms[number] = SubAtom(atom, command.raises(2), frozenset(command.integers(3)), None, [])
    links: dict[int, set[int]] = {number: set() for number in atoms}
    for command in (c for c in commands if c.name in ("LINK", "ASGN")):
        command.takes(2)
        ends = [command.reference(i, "S") for i in range(2 if command.name == "LINK" else 1)]
        if not atoms.keys() >= set(ends) or len(set(ends)) < len(ends):
            raise command.error("it must name distinct atoms that SSTR defines")
        if command.name == "LINK":
            links[ends[0]].add(ends[1])
            links[ends[1]].add(ends[0])
        elif command.integer(1) in index_of:
            atoms[ends[0]] = atoms[ends[0]]._replace(assigned=index_of[command.integer(1)])
        else:
            raise command.error(f"no MULT defines atom {command.integer(1)}")
    order: list[int] = []
    while rest := [number for number in atoms if number not in order]:
        order.append(
            max(
                rest,
                key=lambda n: (atoms[n].assigned is not None, len(links[n].intersection(order))),
            )
        )
    return [
        atoms[n]._replace(earlier=[i for i in range(at) if order[i] in links[n]])
        for at, n in enumerate(order)
    ]


class Filter:
    """Reads the commands, and the files that they name. Those are sought beside the file too."""

    def __init__(self, commands: Sequence[Command], index_of: Mapping[int, int]) -> None:
        self.substructures: list[list[SubAtom]] = []
        self.expression: list[int] = []
        """In postfix order. It is empty if every structure passes."""
        self._commands, self._index_of = commands, index_of
        self._words: list[str] = []
        sign = 1
        for command in self._named("SUBS"):
            command.takes(1)
            if (sign := command.integer(0)) not in (-1, 0, 1):
                raise command.error("it takes -1, 0 or 1")
        if sign == 0:
            return
        if expressions := self._named("FEXP"):
            self._read_expression(expressions[-1])
        elif self._named("SSTR") or sign < 0:
            self._add(commands)
        if sign < 0:
            self.expression.append(NOT)

    def _named(self, name: str) -> list[Command]:
        return [command for command in self._commands if command.name == name]

    def _add(self, commands: Sequence[Command]) -> None:
        self.expression.append(len(self.substructures))
        self.substructures.append(substructure_of(commands, self._index_of))

    def _read_expression(self, command: Command) -> None:
        command.takes(1)
        text = command.text(0)
        if text.startswith(">"):
            text = read_text(str(self._existing(command, text[1:].strip())), 1)
        self._words = re.findall(r"`[^`]*`|\w+|\S", text)[::-1]
        if (
            len(self._words) > _MOST_WORDS
            or self._words.count("(") + self._words.count("NOT") > _MOST_ATOMS
        ):
            raise command.error(
                f"it is longer than the limit of {_MOST_WORDS} words, or nested too deeply"
            )
        self._read_chain(command, "OR")
        if self._words:
            raise command.error(f"expected AND or OR before {self._words[-1][:40]!r}")

    def _skips(self, word: str) -> bool:
        return self._words[-1:] == [word] and bool(self._words.pop())

    def _read_chain(self, command: Command, operator: str) -> None:
        """AND binds more tightly than OR."""
        is_first = True
        while is_first or self._skips(operator):
            self._read_chain(command, "AND") if operator == "OR" else self._read_operand(command)
            self.expression += [] if is_first else [OR if operator == "OR" else AND]
            is_first = False

    def _read_operand(self, command: Command) -> None:
        if self._skips("NOT"):
            self._read_operand(command)
            self.expression.append(NOT)
        elif self._skips("("):
            self._read_chain(command, "OR")
            if not self._skips(")"):
                raise command.error("a bracket is not closed")
        elif self._skips("F0"):
            self._add(self._commands)
        else:
            path = str(self._file_for(command, self._words.pop() if self._words else ""))
            commands = commands_in(read_text(path, 1), path)
            if other := next((c for c in commands if c.name not in ("SSTR", "LINK", "ASGN")), None):
                raise other.error("the file of a substructure may have only SSTR, LINK and ASGN")
            self._add(commands)

    def _file_for(self, command: Command, word: str) -> Path:
        if word.startswith("`"):
            return self._skeleton(command, word.strip("`"))
        for definition in self._named("DEFF") + self._named("SKEL"):
            definition.takes(2)
            if word == f"F{definition.reference(0, 'F')}":
                find = self._existing if definition.name == "DEFF" else self._skeleton
                return find(definition, definition.text(1))
        raise command.error(f"expected a fragment that DEFF or SKEL defines, not {word[:40]!r}")

    def _existing(self, command: Command, name: str) -> Path:
        if not _may_name_files:
            raise command.error("the page reads no file that a problem names; use molgen elucidate")
        for path in Path(name), Path(command.file).parent / name:
            if len(name) < 1000 and path.exists():
                return path
        raise command.error(
            f"cannot find {name[:200]!r}, here or beside the file; LSD's own filters come with LSD"
        )

    def _skeleton(self, command: Command, name: str) -> Path:
        """If line n of a file `toc` has the name, `filen` beside it has the substructure."""
        for path in self._named("PATH"):
            path.takes(1)
        folders = [self._existing(path, path.text(0)) for path in self._named("PATH")]
        for folder in folders or [self._existing(command, "Filters")]:
            for contents in sorted(folder.rglob("toc")):
                if name in (names := read_text(str(contents), 1).split()):
                    return contents.with_name(f"file{names.index(name) + 1}")
        raise command.error(f"no folder of PATH has the skeleton {name[:40]!r}")
