"""What may stand for a library: a spec, a Markush structure, a file of those, or a reaction."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence

from molgen.reading.batch import Batch, names_a_file
from molgen.reading.sd_records import is_sd_file
from molgen.reading.settings import Settings, Source, read_settings
from molgen.reading.structures import is_smiles
from molgen.reading.text_files import read_text
from molgen.utilities.errors import InputError

VERSION = 1

_STRUCTURES = re.compile(
    r"\.(smi|smiles|cxsmi|cxsmiles|csv|tsv|sdf?|mol|rgf?|xlsx)(\.gz|\.zst)?$", re.I
)


def read_spec(source: Source) -> Settings:
    if isinstance(source, Mapping):
        return read_settings(source, VERSION)
    name = os.fspath(source)
    if name.lower().endswith(".rxn"):
        raise InputError(
            f"the reaction of {name} needs a file of structures for each of its reactants"
        )
    if isinstance(source, str) and not names_a_file(source) and ("|" in name or is_smiles(name)):
        return spec_of_structures([name.strip()], "the structure")
    if _STRUCTURES.search(name) or _has_markush_structures(name):
        return spec_of_structures(
            [own for _, own in Batch(source).map(str, reads_markush=True)], name
        )
    return read_settings(source, VERSION)


def _has_markush_structures(name: str) -> bool:
    """For a file whose extension does not tell."""
    if name.lower().endswith(".toml") or not os.path.isfile(name):
        return False
    text = read_text(name)
    return not re.search(r"(?m)^\s*version\s*=", text) and (" |" in text or is_sd_file(text))


def spec_of_structures(structures: Sequence[str], name: str) -> Settings:
    # With a suffix, a scaffold is read as other programs mean it.
    return Settings(
        {"scaffold": [own if "|" in own else f"{own} ||" for own in structures]}, name, ""
    )


def spec_of_reaction(path: str, reactants: Sequence[str]) -> Settings:
    sets = {f"file {i}": {"file": own} for i, own in enumerate(reactants, 1)}
    return Settings(
        {"reactants": sets, "reactions": {"file": path, "reactants": list(sets)}}, path, ""
    )
