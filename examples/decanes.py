"""Predict the boiling points of the 25 decanes that had not been measured.

This repeats section 4.3 of Gugisch et al. (2007). decanes.csv has their 50 boiling points in °C,
which they took from the Beilstein registry.
"""

from pathlib import Path

import molgen

MEASURED = Path(__file__).with_name("decanes.csv")

model = molgen.qspr.fit(MEASURED, property="bp", size=3)
print(model.equation())
print(f"R² {model.statistics.r2:.5f}, leave-one-out {model.statistics.r2_cv:.5f}\n")

virtual = molgen.overlap(molgen.isomers("C10H22"), MEASURED, difference=True)
for row in sorted(molgen.qspr.predict(model, virtual), key=lambda row: row["value"]):
    print(f"{row['value']:.1f}  {row['smiles']}")

(nearest,) = molgen.best("C10H22", target=(model, 150))
print(f"\nNearest to 150 °C of all 75: {nearest.molecule}")
