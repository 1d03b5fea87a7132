"""The manual's examples do what it says."""

import doctest
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from paths import ROOT

import molgen

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def pages_with(fence):
    return [pytest.param(page, id=page.name) for page in PAGES if fence in page.read_text()]


def furnish(folder, page):
    """With the examples, and each TOML block of the page under the name in its first line."""
    (folder / "examples").symlink_to(ROOT / "examples")
    for name, text in re.findall(r"```toml\n# (\S+)\n(.*?)```", page.read_text(), re.DOTALL):
        (folder / name).write_text(text)


@pytest.mark.parametrize("page", pages_with("```pycon"))
def test_python_examples(page, tmp_path, monkeypatch):
    furnish(tmp_path, page)
    monkeypatch.chdir(tmp_path)
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


@pytest.mark.parametrize("page", pages_with("```console"))
def test_shell_examples(page, tmp_path):
    furnish(tmp_path, page)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    text = "".join(re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL))
    for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, expected = example.split("\n", 1)
        environment = os.environ | {"PATH": path}
        printed = subprocess.check_output(command, shell=True, cwd=tmp_path, env=environment)
        assert printed.decode() == expected, command


def test_docstring_examples():
    modules = [molgen, molgen.groups, molgen.chirotopes, molgen.qspr, molgen.trend]
    public = [getattr(home, name) for home in modules for name in home.__all__]
    homes = {thing.__module__ for thing in public if thing not in modules}
    results = [doctest.testmod(importlib.import_module(home)) for home in homes]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


def test_dioxin_example():
    printed = subprocess.check_output([sys.executable, ROOT / "examples/dioxins.py"], text=True)
    assert "22*Cl**4" in printed
    assert len(re.findall(r"^ +\d,\d,\d,\d$", printed, re.MULTILINE)) == 22
    assert "2,3,7,8" in printed
    assert printed.count("Cl)") > 22 and "\n   22 " in printed


def test_table_of_spellings():
    section = (ROOT / "docs/formulas.md").read_text().split("## Spellings")[1].split("##")[0]
    rows = re.findall(r"^\| `(.+?)` \| `(.+?)` \|", section, re.MULTILINE)
    assert rows
    assert [(typed, str(molgen.Formula(typed))) for typed, _ in rows] == rows
