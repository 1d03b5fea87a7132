"""Time `--stereo` beside Surge piped through RDKit's enumerator, as whole processes on one core."""

import argparse

from measure import MOLGEN, count_lines, machine, median_seconds, piped, run

FORMULA = "C9H18O2"
ALONE = {
    "enumerate C20H42 --stereo": ["enumerate", "C20H42", "--stereo", "--jobs", "1"],
    "stereo --count, for a chain with 40 centres": ["stereo", f"OC{'C(O)' * 40}CO", "--count"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surge", help="the path of a Surge binary")
    rival = piped([parser.parse_args().surge, "-S", FORMULA], "rdkit_stereo.py")
    ours = [MOLGEN, "enumerate", FORMULA, "--stereo", "--jobs", "1"]
    theirs, seconds = run(rival, one_core=True, keep=True), median_seconds(ours)
    print(f"{machine()}\n\n| Run | Lines | Time |\n|---|--:|--:|")
    print(f"| Surge and RDKit | {len(theirs.stdout.split()):,} | {theirs.seconds:.1f} s |")
    print(f"| `enumerate {FORMULA} --stereo` | {count_lines(ours):,} | {seconds:.2f} s |")
    for name, arguments in ALONE.items():
        command = [MOLGEN, *arguments]
        print(f"| `{name}` | {count_lines(command):,} | {median_seconds(command):.2f} s |")
    print(f"\nRatio {theirs.seconds / seconds:.0f}")


if __name__ == "__main__":
    main()
