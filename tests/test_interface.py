"""The Python interface explains itself, and its functions agree with the flags."""

import inspect
import re
import typing

import pytest

import molgen
from molgen.constraints.options import OPTIONS

MODULES = [molgen, molgen.groups, molgen.chirotopes, molgen.qspr, molgen.trend]
PUBLIC = {
    f"{home.__name__}.{name}": getattr(home, name) for home in MODULES for name in home.__all__
}
CLASSES = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if inspect.isfunction(thing)} | {
    f"{name}.{member}": function
    for name, cls in CLASSES.items()
    for member in vars(cls)
    if not member.startswith("_")
    and inspect.isfunction(getattr(function := getattr(cls, member), "__func__", function))
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_parameters_and_result_are_documented(name):
    function = FUNCTIONS[name]
    text, hints = inspect.getdoc(function), typing.get_type_hints(function)
    parameters = [p for p in inspect.signature(function).parameters if p != "self"]
    section = re.split(r"\n\w+\n-+\n", text.partition("Parameters\n----------")[2])[0]
    assert re.findall(r"^\**(\w+)\n    \S", section, re.MULTILINE) == parameters
    assert hints.keys() == {*parameters, "return"}
    assert ("Returns\n-------" in text) == (hints["return"] is not type(None))
    if "constraints" in parameters:
        assert all(f" {option.keyword}: " in text for option in OPTIONS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_result_types_are_exported(name):
    def classes(hint):
        yield hint
        for argument in typing.get_args(hint):
            yield from classes(argument)

    for cls in filter(inspect.isclass, classes(typing.get_type_hints(FUNCTIONS[name])["return"])):
        assert not cls.__module__.startswith("molgen") or cls in CLASSES.values()


@pytest.mark.parametrize("name", CLASSES)
def test_classes_have_readable_hints(name):
    cls = CLASSES[name]
    assert cls.__doc__
    assert not any(isinstance(hint, str) for hint in typing.get_type_hints(cls).values())


def test_functions_agree_with_the_flags():
    on_benzene, lists = ("c1ccccc1", "Cl:1-3", "Br:1"), (["OCC", "COC"], ["C(C)O", "CCN"])
    spec = {"scaffold": "Cl[R]", "groups": {"R": {"alkyl": "1-6"}}}
    for function, flag in [
        (molgen.count_substitutions, "count"),
        (molgen.count_substitutions_by_content, "by_content"),
        (molgen.substitution_ladders, "explain"),
    ]:
        assert function(*on_benzene) == molgen.substitute(*on_benzene, **{flag: True})
    assert molgen.count_substitutions(*on_benzene) == len(list(molgen.substitute(*on_benzene)))
    assert molgen.count_substitutions("CC", "Cl:2", "F:2", stereo=True) == len(
        list(molgen.substitute("CC", "Cl:2", "F:2", stereo=True))
    )
    assert molgen.substitution_cycle_index("octahedral", merge_enantiomers=True) == (
        molgen.substitute("octahedral", cycle_index=True, merge_enantiomers=True)
    )
    assert molgen.count_by_formula("C4H6-8", rings=0, stereo=True) == {"C4H6": 4, "C4H8": 4}
    assert molgen.count("C4H6-8", by_formula=True, rings=0) == {"C4H6": 4, "C4H8": 3}
    assert molgen.count_stereoisomers("CC(O)C(C)O", merge_enantiomers=True) == 2
    assert molgen.count_library(spec) == molgen.library(spec, count=True) == 33
    assert molgen.count_overlap(*lists, difference=True) == 1


def test_one_iterator_class():
    listings = [
        molgen.isomers("C4H10"),
        molgen.stereoisomers("CC=CC"),
        molgen.substitute("CC", "Cl:2"),
        molgen.sample("C4H10", 2),
        molgen.canon(["CC", "CO"]),
        molgen.library({"scaffold": "Cl[R]", "groups": {"R": ["Me", "Et"]}}),
    ]
    assert {type(listing) for listing in listings} == {molgen.Molecules} == {molgen.Isomers}
    assert [len(list(listing)) for listing in listings] == [2] * len(listings)


def test_errors_name_keywords():
    with pytest.raises(molgen.InputError, match=r"`merge_enantiomers`.*`stereo`"):
        molgen.isomers("C4H10", merge_enantiomers=True)
