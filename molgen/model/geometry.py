"""Which atom types can be part of a stereo unit, as flags of kernel/stereo/geometry.hpp."""

from enum import IntFlag

from molgen.model.atoms import AtomType
from molgen.model.elements import ATOMIC_NUMBER, outer_electrons

LEAST_RING_FOR_TRANS = 8


class Geometry(IntFlag):
    TETRAHEDRON = 1
    PYRAMID = 2
    TRIGONAL = 4
    BENT = 8
    BENT_TO_HYDROGEN = 16
    LINEAR = 32


def geometry_of(atom: AtomType) -> Geometry:
    """Those in which it keeps its configuration at room temperature."""
    outer = outer_electrons(atom.element, atom.charge)
    if outer is None or atom.radical:
        return Geometry(0)
    if outer == atom.valence:
        planar = Geometry.TRIGONAL | Geometry.LINEAR
        return Geometry.TETRAHEDRON | planar if outer == 4 else Geometry(outer > 4)
    found = Geometry(0)
    if outer == atom.valence + 2:
        # With a lone pair, the light elements turn inside out too easily.
        if atom.valence in (3, 4) and ATOMIC_NUMBER[atom.element] > 10:
            found |= Geometry.PYRAMID
        if atom.valence == 3 and not atom.charge:
            found |= Geometry.BENT
    return found
