"""Time the refusal of input that is far past a limit. Each must take under 2 s and 1 GB."""

import gzip
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from threading import Timer

from measure import MOLGEN, machine, wait_for

MOST_SECONDS, MOST_MEGABYTES = 2, 1000
HUGE = "9" * 40
CHAIN = "C" * 100_000
NESTED = "C(" * 30_000 + "C" + ")" * 30_000
DENDRIMER = "C" + "(C(C(C)(C)C)(C(C)(C)C)C(C)(C)C)" * 4
EVEN = "(1,2,3),(" + ",".join(map(str, range(2, 201))) + ")"  # 200!/2 permutations

COMMANDS = f"""
enumerate C{HUGE}
enumerate C1000000H2
enumerate C1-999999H1-999999N1-999999
enumerate {"(" * 400}CH2{")" * 400}
enumerate {"(" * 19}CH2{")99" * 19}
enumerate {CHAIN}
enumerate C6H6 --jobs {HUGE}
enumerate C6H6 --part 1/{HUGE}
enumerate C6H6 -o run/ --shards {HUGE}
enumerate C6H6 --require {CHAIN}
enumerate C6H6 --require {"[$(" * 900}C{")]" * 900}
enumerate C6H6 --badlist line.smi
enumerate C6H6 --badlist lines.smi
enumerate C20N20P20S4 --valences C=1,2,3,4,5,6 --valences N=1,2,3,4,5,6 --valences P=1,2,3,4,5,6
count C1000000H2000002
count C200H200N50O50
count C1-999999H1-999999
count C1-300H1-600O0-300
count --input line.smi
count --input bomb.smi.gz
count C500H1000 --stereo
sample C200H200N50O50 -n 1
sample C6H6 -n {HUGE}
best C999H2000 --minimize wiener
best C6H6 --minimize wiener --top {HUGE}
anneal C99999H200000 --minimize wiener
anneal C1-60H1-99N0-60 --minimize wiener
validate line.smi --formula C6H6
stereo {CHAIN}
stereo {NESTED}
stereo {"C(F)" * 200}
stereo line.smi
stereo {"C" * 4999}
substitute {CHAIN} F
substitute {NESTED} F
substitute c1ccccc1 {CHAIN}
substitute {DENDRIMER} F:3 --count
substitute {"C(*)(*)" * 100} F:100 Cl:50 --group {EVEN}
library nested.toml
library wide.toml
library line.smi
canon line.smi
canon bomb.smi.gz
canon many.smi.gz
canon {NESTED}
canon huge.sdf
overlap line.smi line.smi
describe line.smi
describe CCC --descriptors chi{HUGE}
similar {CHAIN} small.smi
qspr predict deep.json small.smi
trend rank deep.json small.smi
embed {CHAIN}
embed {"C" * 900}
embed line.smi
embed CC --table line.smi
conformers {"C" * 39}
conformers {DENDRIMER}
chirotopes {"C" * 900}
chirotopes {"C" * 900} --quadruples chains
chirotopes {DENDRIMER} --quadruples 0-1-2-3
"""


def files() -> Iterator[tuple[str, bytes]]:
    yield "small.smi", b"CCO\n"
    yield "line.smi", b"C" * 200_000_000
    yield "lines.smi", b"CC\n" * 5_000_000
    yield "many.smi.gz", gzip.compress(b"CC\n" * 30_000_000) * 40
    yield "bomb.smi.gz", gzip.compress(b"C" * 100_000_000) * 40
    yield "deep.json", b"[" * 10_000_000
    yield "nested.toml", b"version = 1\nscaffold = " + b"[" * 400_000
    groups = "".join(f'R{n} = {{ alkyl = "1-9" }}\n' for n in range(1, 5))
    yield (
        "wide.toml",
        f'version = 1\nscaffold = "C([R1])([R2])([R3])[R4]"\n[groups]\n{groups}'.encode(),
    )
    atoms = "".join(f"M  V30 {n} C 0 0 0 0\n" for n in range(1, 2_000_001))
    head = "\n\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN CTAB\n"
    head += "M  V30 COUNTS 2000000 0 0 0 0\n"
    yield (
        "huge.sdf",
        f"{head}M  V30 BEGIN ATOM\n{atoms}M  V30 END ATOM\nM  V30 END CTAB\nM  END\n".encode(),
    )


def refusal(words: list[str]) -> tuple[float, float, str]:
    """Seconds, megabytes, and what is wrong, if anything."""
    started = time.perf_counter()
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen([MOLGEN, *words], stdout=subprocess.DEVNULL, stderr=errors) as process,
    ):
        (alarm := Timer(3 * MOST_SECONDS, process.kill)).start()
        status, megabytes = wait_for(process)
        alarm.cancel()
        seconds, said = time.perf_counter() - started, errors.tell()
    faults = {
        "not refused": os.waitstatus_to_exitcode(status) != 2,
        "slow": seconds > MOST_SECONDS,
        "large": megabytes > MOST_MEGABYTES,
        "wordy": said > 1000,
    }
    return seconds, megabytes, ", ".join(name for name, found in faults.items() if found)


def main() -> None:
    commands, results = list(map(str.split, COMMANDS.strip().splitlines())), []
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        # In a process of its own, since a child's peak memory counts from its parent's.
        if not (child := os.fork()):
            for name, data in files():
                Path(name).write_bytes(data)
            os._exit(0)
        os.waitpid(child, 0)
        for words in commands:
            results.append(result := refusal(words))
            shown = shlex.join(word[:24] for word in words)
            print(
                "{:5.2f} s {:5.0f} MB  {:70.70} {}".format(*result[:2], shown, result[2]),
                flush=True,
            )
    seconds, megabytes, faults = zip(*results, strict=True)
    print(
        f"{machine()}: {len(commands)} inputs, up to {max(seconds):.2f} s, {max(megabytes):.0f} MB"
    )
    sys.exit(any(faults))


if __name__ == "__main__":
    main()
