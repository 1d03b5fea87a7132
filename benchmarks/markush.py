"""The size of large Markush libraries, and a test of membership in each.

    python benchmarks/markush.py

Whole processes are timed on one core, beside `canon` on the same compound.
"""

import json
import tempfile
from pathlib import Path

from measure import MOLGEN, machine, run

ALKYL = '{ alkyl = "1-8" }'
SIDE_CHAINS = """H C C(C)C CC(C)C [C@@H](C)CC CO [C@@H](C)O CS CCSC CC(=O)O CCC(=O)O CC(N)=O
    CCC(N)=O CCCCN CCCNC(N)=N Cc1ccccc1 Cc1ccc(O)cc1 Cc1c[nH]cn1 Cc1c[nH]c2ccccc12""".split()
BENZENE = "[R]c1c([R])c([R])c([R])c([R])c1[R]"
# The scaffold, its groups, and a member.
LIBRARIES = {
    "A quinoline with six groups": (
        "n1c([R])c([R])c([R])c2c([R])c([R])c([R])cc12",
        f'R = ["H", "Cl", {ALKYL}]',
        "n1c(CC)c(Cl)c(C(C)CCCC)c2ccc(C)cc12",
    ),
    "Decapeptides": (
        "N[C@@H]([R])C(=O)" * 10 + "O",
        f"R = {json.dumps(SIDE_CHAINS)}",
        "NCC(=O)" * 10 + "O",
    ),
    "Amides with nested groups": (
        "[A1]C(=O)N([R])[L][A2]",
        """A1 = ["c1c([X])c([X])c([X])cc1[X]", "c1nc([X])c([X])s1"]
        A2 = ["c1c([X])c([X])c([X])c([X])c1[X]", "C1CC([X])N([R])CC1"]
        X = ["H", "F", "Cl", "Br", "CF3", "NO2", "O[R]", "[R]", "N([R])[R]"]
        R = ["H", { alkyl = "1-3" }]
        L = "(CH2)0-4"
        """,
        "c1ccccc1C(=O)NCCc1ccc(OC)cc1[N+](=O)[O-]",
    ),
    "Benzene with six like groups": (BENZENE, f'R = ["H", {ALKYL}]', "Cc1ccccc1CCC"),
    "The same, with phenyl and benzyl among them": (
        BENZENE,
        f'R = ["H", "Ph", "Bn", {ALKYL}]',
        "Cc1ccccc1-c1ccccc1",
    ),
    "A thiazole with three groups of 12,813 choices": (
        "[R]c1nc([R])c([R])s1",
        'R = { alkyl = "1-13" }',
        "CCc1nc(CC(C)CCC)c(C)s1",
    ),
}


def main() -> None:
    print(machine())
    print("\n| Library | Members | Count | Membership | `canon` |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        spec, found = Path(folder, "a.toml"), Path(folder, "found.txt")
        for name, (scaffold, groups, member) in LIBRARIES.items():
            spec.write_text(f'version = 1\nscaffold = "{scaffold}"\n[groups]\n{groups}')
            times, answers = [], []
            for words in (
                ["library", str(spec), "--count"],
                ["overlap", member, str(spec)],
                ["canon", member],
            ):
                seconds = run([MOLGEN, *words, "-o", str(found)], one_core=True).seconds
                times.append(f"{seconds:.1f} s")
                answers.append(found.read_text())
            if answers[1] != answers[2]:
                raise SystemExit(f"{member} was not found in: {name}")
            print(f"| {name} | {int(answers[0]):.1e} | {' | '.join(times)} |", flush=True)


if __name__ == "__main__":
    main()
