"""Reading generators in cycle notation, such as "(1 2 3)(4 5), (1 2)". Sites run from 1."""

import re

from molgen.utilities.errors import InputError, pointing

_TOKEN = re.compile(r"\s*(?:\((?P<cycle>[0-9,\s]*)\)|(?P<comma>[,;])|\Z)")


def read_generators(text: str, sites: int) -> list[list[int]]:
    """Each as the images of the sites, which there run from 0."""
    generators, used, at = [list(range(sites))], set[int](), 0
    while at < len(text):
        token = _TOKEN.match(text, at)
        if not token:
            at += len(text[at:]) - len(text[at:].lstrip())
            raise InputError(pointing('expected a cycle, as in "(1 2 3), (1 2)"', text, at))
        if token["comma"]:
            generators.append(list(range(sites)))
            used.clear()
        cycle = []
        # With fewer than ten sites, (123) needs no spaces.
        for number in re.finditer("[0-9]" if sites < 10 else "[0-9]{1,9}", token["cycle"] or ""):
            site, where = int(number[0]) - 1, token.start("cycle") + number.start()
            if not 0 <= site < sites:
                raise InputError(pointing(f"the sites run from 1 to {sites}", text, where))
            if site in used:
                cause = "this site is moved twice; put a comma between generators"
                raise InputError(pointing(cause, text, where))
            used.add(site)
            cycle.append(site)
        for site, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            generators[-1][site] = image
        at = token.end()
    return generators
