"""Which atom types can be part of a stereo unit, as flags of kernel/stereo/geometry.hpp."""

from enum import IntFlag
from functools import cache

from molgen.atoms.elements import ATOMIC_NUMBER, outer_electrons, unpaired_electrons
from molgen.atoms.types import AtomType

LEAST_RING_FOR_TRANS = 8


class Geometry(IntFlag):
    TETRAHEDRON = 1
    PYRAMID = 2
    TRIGONAL = 4
    BENT = 8
    BENT_TO_HYDROGEN = 16
    LINEAR = 32
    INVERTING_PYRAMID = 64


def geometry_of(atom: AtomType) -> Geometry:
    """Those in which it keeps its configuration at room temperature."""
    return geometry_for(atom.element, atom.valence, atom.charge)


@cache
def geometry_for(element: str, valence: int, charge: int) -> Geometry:
    """The same for any atom that a SMILES can have."""
    outer = outer_electrons(element, charge)
    if outer is None or unpaired_electrons(element, charge, valence):
        return Geometry(0)
    if outer == valence:
        planar = Geometry.TRIGONAL | Geometry.LINEAR
        return Geometry.TETRAHEDRON | planar if outer == 4 else Geometry(outer > 4)
    found = Geometry(0)
    if outer == valence + 2:
        # With a lone pair, the light elements turn inside out too easily.
        if valence in (3, 4) and ATOMIC_NUMBER[element] > 10:
            found |= Geometry.PYRAMID
        elif valence == 3:
            found |= Geometry.INVERTING_PYRAMID
        if valence == 3 and not charge:
            found |= Geometry.BENT
    return found
