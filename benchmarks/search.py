"""Time `anneal`, `best` and `sample` with default settings, as whole processes on one core."""

from measure import MOLGEN, machine, median_seconds, run

SEEDS = range(1, 11)
OPTIMA = {"anneal C84H170 --maximize wiener": 98770, "anneal C40H82 --minimize wiener": 3297}
TIMED = [
    "best C20H42 --minimize wiener",
    "best C12H22O2 --maximize randic",
    "sample C20H30O2 -n 1000 --seed 1",
    "sample C17H26Cl10 -n 1000 --seed 1",
    "sample C27H46O -n 1000 --seed 1",
    "sample C100H202 -n 1000 --seed 1",
]


def main() -> None:
    print(f"{machine()}\n\n| `molgen` | Time | Seeds that find the optimum |\n|---|--:|--:|")
    for arguments, optimum in OPTIMA.items():
        commands = ([MOLGEN, *arguments.split(), "--seed", str(seed)] for seed in SEEDS)
        outcomes = [run(command, one_core=True, keep=True) for command in commands]
        hits = sum(float(outcome.stdout.split()[1]) == optimum for outcome in outcomes)
        slowest = max(outcome.seconds for outcome in outcomes)
        print(f"| `{arguments}` | {slowest:.1f} s | {hits} of {len(SEEDS)} |")
    for arguments in TIMED:
        print(f"| `{arguments}` | {median_seconds([MOLGEN, *arguments.split()]):.2f} s | |")


if __name__ == "__main__":
    main()
