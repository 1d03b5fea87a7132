"""`embed` by both methods beside RDKit's ETKDG. All three end with MMFF94, on one core.

python benchmarks/embedding.py
"""

import time
from collections.abc import Callable
from pathlib import Path
from random import Random
from statistics import mean

from measure import machine, pinned
from rdkit import Chem, rdBase
from rdkit.Chem import rdDistGeom, rdForceFieldHelpers

import molgen

DRUGS = [
    "CC(=O)Oc1ccccc1C(=O)O",
    "CC(C)Cc1ccc(cc1)[C@H](C)C(=O)O",
    "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc12",
    "CN1CC[C@]23c4c5ccc(O)c4O[C@H]2[C@@H](O)C=C[C@H]3[C@H]1C5",
    "CC1(C)S[C@@H]2[C@H](NC(=O)Cc3ccccc3)C(=O)N2[C@H]1C(=O)O",
    "OC[C@H]1O[C@@](CO)(O[C@H]2O[C@H](CO)[C@@H](O)[C@H](O)[C@H]2O)[C@@H](O)[C@@H]1O",
    "C[C@]12CC[C@H]3[C@@H](CCC4=CC(=O)CC[C@]34C)[C@@H]1CC[C@@H]2O",
    "Cc1ccc(NC(=O)c2ccc(CN3CCN(C)CC3)cc2)cc1Nc1nccc(n1)-c1cccnc1",
    "O=C1CCCCCCCCCCCCC(C)C1",
]


def sets() -> dict[str, list[str]]:
    random = Random(0)
    table = (Path(__file__).parents[1] / "examples" / "molgeo.smi").read_text().splitlines()
    drawn = molgen.sample("C12H19NO2", 100, seed=0, plausible=True)
    return {
        "MOLGEO's Table I": [line.split()[0] for line in table],
        "Drugs and natural products": DRUGS,
        "Plausible C12H19NO2, with stereo": [
            random.choice(list(molgen.stereoisomers(one).smiles())) for one in drawn
        ],
    }


def by_rdkit(smiles: str) -> Chem.Mol | None:
    mol, parameters = Chem.AddHs(Chem.MolFromSmiles(smiles)), rdDistGeom.ETKDGv3()
    parameters.randomSeed = 1
    if rdDistGeom.EmbedMolecule(mol, parameters) < 0:
        return None
    rdForceFieldHelpers.MMFFOptimizeMolecule(mol, maxIters=10_000)
    return mol


def by_molgen(method: str) -> Callable[[str], Chem.Mol | None]:
    def build(smiles: str) -> Chem.Mol | None:
        try:
            (model,) = molgen.embed(smiles, method=method)
        except molgen.InputError:
            return None
        return model.to_rdkit()

    return build


def energy(mol: Chem.Mol) -> float:
    types = rdForceFieldHelpers.MMFFGetMoleculeProperties(mol)
    return rdForceFieldHelpers.MMFFGetMoleculeForceField(mol, types).CalcEnergy()


def main() -> None:
    rdBase.DisableLog("rdApp.*")
    methods = {
        "torsion": by_molgen("torsion"),
        "distance": by_molgen("distance"),
        "ETKDG": by_rdkit,
    }
    print(machine(), "\n\n| Set | Method | Time for each | Failures | Energy over the least |")
    print("|---|---|--:|--:|--:|")
    for name, structures in sets().items():
        seconds, energies = {}, {}
        for method, build in methods.items():
            build("CC")
            started = time.perf_counter()
            models = list(map(build, structures))
            seconds[method] = (time.perf_counter() - started) / len(structures)
            energies[method] = [energy(mol) if mol else None for mol in models]
        shared = [row for row in zip(*energies.values(), strict=True) if None not in row]
        for i, method in enumerate(methods):
            print(
                f"| {name}, {len(structures)} | {method} | {seconds[method] * 1000:.0f} ms "
                f"| {energies[method].count(None)} | {mean(r[i] - min(r) for r in shared):.1f} |"
            )


if __name__ == "__main__":
    with pinned(True):
        main()
