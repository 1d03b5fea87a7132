"""The web page: how soon it answers, how it bears a long search, and twenty clients at once.

    python benchmarks/web.py [--browser PATH] [--seconds 60]

It starts its own server on 127.0.0.1, and needs the extra `test` and Chromium.
"""

import argparse
import base64
import json
import shutil
import statistics
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from random import Random

import psutil
from measure import MOLGEN, machine
from playwright.sync_api import Page, sync_playwright

CLIENTS, REPEATS = 20, 7
ENDLESS = "/?formula=C24H30N2O5&forbid=OO"
TABLE = base64.b64encode((Path(__file__).parents[1] / "examples/unknown.csv").read_bytes()).decode()
# From the last key of the formula, until the count and every picture have been painted.
TIME_TO_PICTURES = """async () => {
    const painted = () => new Promise(requestAnimationFrame);
    const [start, formula] = [performance.now(), document.getElementById("formula")];
    formula.value = "C7H8O";
    formula.dispatchEvent(new Event("input"));
    const images = document.getElementById("structures").getElementsByTagName("img");
    while (!images.length || !/^13/.test(document.getElementById("count").textContent)) {
        await painted();
    }
    await Promise.all([...images].map((image) => image.decode()));
    await painted();
    return (performance.now() - start) / 1000;
}"""


def time_to_pictures(page: Page) -> str:
    times = []
    for _ in range(REPEATS):
        page.bring_to_front()  # a hidden tab paints once a second
        page.goto("/")
        times.append(page.evaluate(TIME_TO_PICTURES))
    return f"{statistics.median(times):.2f} s, at most {max(times):.2f} s"


def jobs_of(server: psutil.Process) -> list[psutil.Process]:
    return server.children()[0].children(recursive=True)


def in_a_browser(path: str, port: int, server: psutil.Process) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        context = browser.new_context(base_url=f"http://127.0.0.1:{port}")
        page, busy = context.new_page(), context.new_page()
        time.sleep(3)  # the browser itself is still starting
        print(f"| The count and 24 pictures of C7H8O | {time_to_pictures(page)} |")
        busy.goto(ENDLESS)
        time.sleep(2)
        print(f"| The same beside a search of years | {time_to_pictures(page)} |")
        assert jobs_of(server)
        start = time.perf_counter()
        busy.close()
        while jobs_of(server):
            time.sleep(0.005)
        print(f"| From closing that tab to its end | {time.perf_counter() - start:.2f} s |")


def a_request(random: Random) -> tuple[str, dict[str, object]]:
    formula = f"C{random.randint(3, 7)}H{random.choice([6, 8])}{random.choice(['', 'O', 'O2'])}"
    query = {"formula": formula, "constraints": random.choice([[], [["forbid", "C#C"]]])}
    task = random.choice(["isomers", "relate", "chirality"])
    return random.choice(
        [
            ("count", query),
            ("likely", {**query, "top": 24}),
            ("download", {**query, "format": "smi"}),
            ("stereoisomers", {"smiles": "OCC(O)C(O)C(O)C=O"}),
            ("model", {"smiles": "CC(C)C1CCC(C)CC1O"}),
            ("elucidate", {"formula": "C10H12O2", "files": [["unknown.csv", TABLE]]}),
            ("exercise", {"task": task, "level": 2, "seed": random.randrange(1000)}),
            ("check-isomer", {"formula": "C5H12O", "smiles": "CCOC(C)C"}),
            ("relate", {"first": "C/C=C/C", "second": "C1CCC1"}),
        ]
    )


def client(port: int, seed: int, end: float) -> list[tuple[int, float]]:
    """The status and the time of each request. Status 0 stands for no answer."""
    random, outcomes = Random(seed), []
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        while (start := time.perf_counter()) < end and len(outcomes) < 10_000:
            (job, fields), status = a_request(random), 0
            with suppress(OSError, HTTPException):
                headers = {"Content-Type": "application/json"}
                connection.request("POST", f"/internal/{job}", json.dumps(fields), headers)
                (response := connection.getresponse()).read()
                status = response.status
            outcomes.append((status, time.perf_counter() - start))
    return outcomes


def megabytes(processes: list[psutil.Process]) -> float:
    """A page that several of them share counts once."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 1e6


def under_load(port: int, server: psutil.Process, seconds: float) -> None:
    lasting, end = [server, *server.children()], time.perf_counter() + seconds
    before, samples = megabytes(lasting), []
    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = [pool.submit(client, port, seed, end) for seed in range(CLIENTS)]
        while time.perf_counter() < end - 1:
            time.sleep(1)
            samples.append(megabytes([*lasting, *jobs_of(server)]))
    outcomes = [outcome for own in clients for outcome in own.result()]
    statuses, times = Counter(status for status, _ in outcomes), [own for _, own in outcomes]
    print(f"| {CLIENTS} clients for {seconds:g} s | {len(outcomes):,} requests, ", end="")
    print(f"{len(outcomes) - statuses[200]} failed |")
    print(f"| Their time | {statistics.median(times):.2f} s, at most {max(times):.1f} s |")
    thirds = [samples[i * len(samples) // 3 : (i + 1) * len(samples) // 3] for i in range(3)]
    medians = ", ".join(f"{statistics.median(third):.0f}" for third in thirds)
    print(f"| Memory of all processes, in each third of that time | {medians} MB |")
    time.sleep(1)
    print(f"| Memory before, and afterwards | {before:.0f} MB, {megabytes(lasting):.0f} MB |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--browser", default=shutil.which("chromium"))
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    print(machine())
    with subprocess.Popen([MOLGEN, "serve", "--port", "0"], stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout
            port = int(process.stdout.readline().rpartition(b":")[2].strip(b"/\n"))
            in_a_browser(arguments.browser, port, server := psutil.Process(process.pid))
            under_load(port, server, arguments.seconds)
        finally:
            process.terminate()


if __name__ == "__main__":
    main()
