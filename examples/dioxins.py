"""The 22 tetrachlorodibenzo-p-dioxins: counted by Pólya's theorem, then built on a ladder.

After Gugisch, Kerber, Laue, Meringer and Rücker (2007), sections 2 and 2.2.
"""

import sympy
from sympy.combinatorics import Permutation, PermutationGroup

import molgen
from molgen import groups

# The eight hydrogens, by their ring positions. The flat skeleton can be turned over in two ways.
POSITIONS = [1, 2, 3, 4, 6, 7, 8, 9]
KLEIN = PermutationGroup(Permutation(0, 3)(1, 2)(4, 7)(5, 6), Permutation(0, 7)(1, 6)(2, 5)(3, 4))
CONTENT = [4, 4]  # of label 0, hydrogen, and label 1, chlorine

index = groups.cycle_index(KLEIN)
print("1. The cycle index of the skeleton's group:", index.as_expr())

# A cycle of length k holds either k hydrogens or k chlorines.
cl = sympy.Symbol("Cl")
series = sympy.expand(index.as_expr().subs({f"x{k}": 1 + cl**k for k in (1, 2)}))
print("\n2. With 1 + Cl^k for xk, the coefficients count the isomers:", series)

print("\n3. The ladder builds them, one chlorine at a time:")
for rung in groups.ladder(KLEIN, CONTENT):
    print(f"   {' x '.join(f'S{n}' for n in rung.factors):14} {rung.double_cosets:3} double cosets")

print("\n4. The last rung, by the positions of the chlorines:")
for labelling in groups.transversal(KLEIN, CONTENT):
    print("  ", ",".join(str(p) for p, label in zip(POSITIONS, labelling, strict=True) if label))

print("\n5. All of that in one call, with the group found from the graph:")
for number, molecule in enumerate(molgen.substitute("c1ccc2Oc3ccccc3Oc2c1", "Cl:4"), start=1):
    print(f"   {number:2} {molecule.smiles}")
