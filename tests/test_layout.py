"""The tree is as docs/architecture.md says. import-linter checks the imports in Python."""

import ast
import re
import tomllib
from graphlib import TopologicalSorter

from paths import ROOT

import molgen

PAGE = (ROOT / "docs/architecture.md").read_text()


def table(heading):
    """The names in each cell of each row."""
    rows = PAGE.split(heading)[1].split("\n\n")[0].splitlines()[2:]
    return [[re.findall(r"`(\w+)`", cell) for cell in row.split("|")[1:-1]] for row in rows]


def test_kernel_folders_include_what_the_table_says():
    stated = {row[0][0]: set(row[2]) for row in table("| Folder | Job | Includes |")}
    found = {}
    for source in (ROOT / "molgen/kernel").glob("*/*.[ch]pp"):
        included = re.findall(r'#include "\.\./(\w+)/', source.read_text())
        found.setdefault(source.parent.name, set()).update(included)
    assert found == stated
    TopologicalSorter(found).prepare()  # raises if there is a circle


def test_the_linter_has_the_layers_of_the_table():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    layers = [layer.split(" | ") for layer in reversed(settings["contracts"][0]["layers"])]
    folders = [[n for n in layer if (ROOT / "molgen" / n).is_dir()] for layer in layers]
    assert [row[0] for row in table("| Folders | Job |")] == list(filter(None, folders))


def test_private_members_of_molecule_stay_private():
    private = {n for n in vars(molgen.Molecule) if n[0] == "_" and n[-1] != "_"}
    assert private
    for source in (ROOT / "molgen").rglob("*.py"):
        if source.name not in ("molecule.py", "model.py"):  # the second opens old pickles
            for node in ast.walk(ast.parse(source.read_text())):
                if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self":
                    assert node.attr not in private, source
