"""Independent truth for 3D: what a SMILES asks by the OpenSMILES rules, and what a model shows."""

import re

import numpy as np

_TOKEN = re.compile(r"\[[^]]+]|Br|Cl|[A-Za-z]|%\d\d|.")
_HYDROGEN = "H"


def _read(smiles):
    """For each atom its word, and its neighbours in written order, with the bond's symbol."""
    words, around, stack, waiting, last, symbol = [], [], [], {}, None, ""
    reverse = {"/": "\\", "\\": "/"}
    for token in _TOKEN.findall(smiles):
        if token in "-=#/\\":
            symbol = token
            continue
        if token == "(":
            stack.append(last)
        elif token == ")":
            last = stack.pop()
        elif token[-1].isdigit() and token not in waiting:
            waiting[token] = last, len(around[last])
            around[last].append((None, symbol))
        elif token[-1].isdigit():
            other, place = waiting.pop(token)
            theirs = around[other][place][1] or reverse.get(symbol, symbol)
            around[other][place] = last, theirs
            around[last].append((other, reverse.get(theirs, theirs)))
        else:
            words.append(token)
            around.append([] if last is None else [(last, reverse.get(symbol, symbol))])
            around[-1].append((_HYDROGEN, ""))
            if last is not None:
                around[last].append((len(words) - 1, symbol))
            last = len(words) - 1
        symbol = ""
    return words, around


def configurations(smiles, coordinates):
    """For each mark, whether the model has it. The atoms must come in the order of the text."""
    words, around = _read(smiles)
    points = np.asarray(coordinates)

    def places(v, without=None):
        """A lone pair is put where its atom is."""
        hydrogens = [p for p in points[len(words) :] if np.linalg.norm(p - points[v]) < 1.3]
        if len(around[v]) + len(hydrogens) == 4 and "@" in words[v]:
            hydrogens.append(points[v])
        listed = [
            hydrogens if w == _HYDROGEN else [points[w]] for w, _ in around[v] if w != without
        ]
        return [point for some in listed for point in some]

    def far_end(before, v):
        onward = [w for w, symbol in around[v] if symbol == "=" and w != before]
        return far_end(v, onward[0]) if onward else (v, before)

    found = []
    for v, word in enumerate(words):
        doubles = [w for w, symbol in around[v] if symbol == "="]
        if "@" in word:
            is_allene = len(doubles) == 2 == len(places(v))
            ends = [far_end(v, w) for w in doubles] if is_allene else [(v, None)]
            first, *rest = (point for end in ends for point in places(*end))
            is_clockwise = np.linalg.det(np.array(rest) - first) > 0
            found.append(is_clockwise == ("@@" in word))
        elif len(doubles) == 1 and v < (end := far_end(v, doubles[0])[0]):
            axis = points[end] - points[v]
            slashes = [[(w, s) for w, s in around[u] if s in ("/", "\\")] for u in (v, end)]
            if all(slashes):
                (a, one), (d, other) = slashes[0][0], slashes[1][0]
                near, far = (
                    np.cross(axis, points[a] - points[v]),
                    np.cross(axis, points[d] - points[end]),
                )
                found.append((near @ far > 0) == (one == other))
    return found
