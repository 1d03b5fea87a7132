"""The command, run as a user runs it."""

import gzip
import os
import pty
import resource
import signal
import stat
import subprocess
import time

import click
import pytest
from commands import COMMAND, run
from hypothesis import given
from hypothesis import strategies as st

import molgen
from molgen.cli import group
from molgen.cli.plain import read_plain

pytestmark = pytest.mark.usefixtures("in_empty_folder")

ENDLESS = "C27H46O"


@pytest.fixture
def start():
    started = []

    def start_process(*arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        # A test run in the background would otherwise pass on its own deafness to Ctrl-C.
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        started.append(subprocess.Popen([*COMMAND, *arguments], **options))
        return started[-1]

    yield start_process
    for process in started:
        process.kill()
        process.wait()


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


def test_enumerate_prints_what_the_library_gives():
    result = run("enumerate", "C6H6")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.splitlines() == list(molgen.isomers("C6H6").smiles())


def test_options_reach_the_library():
    result = run("enumerate", "C8H10", "--part", "2/3", "--limit", "50", "--jobs", "3", "-o", "-")
    assert result.stdout.split() == list(molgen.isomers("C8H10", part=(2, 3), limit=50).smiles())


def test_count_is_a_bare_integer(tmp_path):
    assert run("count", "C6", "H12", "O6").stdout == "267258\n"
    run("count", "C8H10", "--part", "1/2", "-o", "n.txt")
    assert (tmp_path / "n.txt").read_text() == f"{molgen.count('C8H10', part='1/2')}\n"


def test_tables_get_a_header_only_in_a_named_table(tmp_path):
    assert run("count", "C2H2-4", "--by-formula").stdout == "C2H2\t1\nC2H4\t1\n"
    run("count", "N[chg=1,iso=15]H4", "--by-formula", "-o", "a.csv")
    assert (tmp_path / "a.csv").read_text() == 'formula,isomers\n"H4N[chg=+1,iso=15]",1\n'


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (b"C6H6\n\n# a comment\nc4h10", []),
        (b"Formula\r\nC6H6\r\nC4H10\r\n", []),
        (b"C6H6\tbenzene\nC4H10\tbutane\n", []),
        (b"1,C6H6,78.11\n2,C4H10,58.12\n", []),
        (
            "Formula list\n;;\n#;mass;Molecular Formula\n1;78,11;C₆H₆\n2;58,12;C4H10\n".encode(
                "utf-16"
            ),
            [],
        ),
        ('name,MF\n"b\xe9nz, ene",C6H6\n"2\nlines",C4H10\n'.encode("cp1252"), []),
        (gzip.compress("formula,name\nC6H6,a\nC4H10,b\n".encode("utf-8-sig"), mtime=0), []),
        (b"formula,other\nCH4,C6H6\nCH4,C4H10\n", ["--column", "Other"]),
        (b"id,composition\nC1,C6H6\nC2,C4H10\n", ["--column", "2"]),
    ],
)
def test_input_as_people_save_it(data, options, tmp_path):
    (tmp_path / "in").write_bytes(data)
    result = run("count", "--input", "in", *options)
    assert (result.returncode, result.stdout, result.stderr) == (0, "C6H6\t217\nC4H10\t2\n", "")


@pytest.mark.parametrize(
    ("text", "counted", "cause"),
    [
        ("C6H6\n\nC6H6Xy\nCH4\n", "C6H6\t217\nCH4\t1\n", "line 3: unknown element Xy"),
        ("name,formula\nnothing,\nmethane,CH4\n", "CH4\t1\n", "line 2: the formula has no atoms"),
        ("C1,C6H6\n", "", "name it with --column"),
        ("\n", "", "is empty"),
    ],
)
def test_bad_rows_are_reported(text, counted, cause):
    result = run("count", "--input", "-", input=text)
    assert (result.returncode, result.stdout) == (2, counted)
    assert cause in result.stderr


def test_substitute_views():
    def printed(*options):
        return run("substitute", "c1ccccc1", *options).stdout

    assert printed("F:2", "--count") == "3\n"
    assert printed("F:1-2", "--by-content") == "F:1\t1\nF:2\t3\n"
    assert printed("F:1", "--explain") == "F:1\tS6\t1\nF:1\tS5 x S1\t1\n"
    assert printed("--cycle-index") == "(x1**6 + 3*x1**2*x2**2 + 4*x2**3 + 2*x3**2 + 2*x6)/12\n"
    assert printed("F:2", "--sites", "--limit", "1") == "c1(F)c(F)cccc1\tF,F,H,H,H,H\n"
    result = run("substitute", "c1ccccc1", "F:7", "--count")
    assert (result.returncode, result.stdout) == (0, "0\n")
    assert "need 7 sites" in result.stderr


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("C6H7", "odd number"),
        ("C2H8", "too many hydrogens; the other atoms can hold 6"),
        ("CCl6", "too many univalent"),
        ("C2", "order 3 at most"),
        ("CH4Ar", "Ar forms no bonds"),
        ("C6H6+", "odd number"),
        ("C2H7-9", "within the ranges"),
    ],
)
def test_no_structure_is_no_error(formula, reason):
    counted, listed = run("count", formula), run("enumerate", formula)
    assert (counted.returncode, counted.stdout, listed.returncode, listed.stdout) == (
        0,
        "0\n",
        0,
        "",
    )
    assert reason in counted.stderr
    assert reason in listed.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["count", "C6H6Xy"], "unknown element Xy\n  C6H6Xy\n      ^"),
        (["enumerate", "C65H132"], "the limit is 64"),
        (["enumerate", "C6H6", "--part", "3/2"], "from 1 to 2"),
        (["enumerate", "C6H6", "--limit", "many"], "not a valid integer"),
        (["enumerate", "C6H6", "-o", "a.pdf"], "--format"),
        (["enumerate", "C6H6", "--format", "pdf"], "smiles, sdf, csv"),
        (["enumerate", ENDLESS, "-o", "missing/a.smi"], "folder does not exist"),
        (["count", ENDLESS, "-o", "."], "not a folder"),
        (["count", "C100H100N20O20"], "out of reach"),
        (["count"], "either a FORMULA or --input"),
        (["count", "--input", "missing.txt"], "No such file"),
        (["substitute", "c1cccc1", "F"], "no Kekulé form"),
        (["enumerate"], "Missing argument"),
        (["list"], "No such command"),
    ],
)
def test_bad_input(arguments, cause):
    result = run(*arguments)
    assert (result.returncode, result.stdout, os.listdir()) == (2, "", [])
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    ("options", "ending"),
    [
        (["-o", "a.smi"], b"CC\n"),
        (["-o", "a.SDF"], b"$$$$\n"),
        (["-o", "a.sdf.gz"], b"$$$$\n"),
        (["-o", "a.gz"], b"CC\n"),
        (["-o", "a.sdf", "--format", "smiles"], b"CC\n"),
        (["-o", "a.out", "--format", "sdf"], b"$$$$\n"),
    ],
)
def test_format_follows_the_name(options, ending, tmp_path):
    assert run("enumerate", "C2H6", *options).returncode == 0
    assert os.listdir() == [options[1]]
    data = (tmp_path / options[1]).read_bytes()
    assert (gzip.decompress(data) if options[1].endswith(".gz") else data).endswith(ending)


def test_links_permissions_and_pipes_are_kept(tmp_path, start):
    target = tmp_path / "target.smi"
    target.touch(0o600)
    (tmp_path / "link.smi").symlink_to(target)
    run("enumerate", "C2H6", "-o", "link.smi")
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("CC\n", 0o600)
    os.mkfifo("pipe")
    start("enumerate", "C2H6", "-o", "pipe")
    assert (tmp_path / "pipe").read_text() == "CC\n"
    assert (tmp_path / "pipe").is_fifo()


def test_closed_pipe_ends_quietly(start):
    process = start("enumerate", ENDLESS)
    assert process.stdout.readline()
    process.stdout.close()
    assert (process.wait(60), process.stderr.read()) == (0, b"")


def test_interrupt_behind_a_stalled_reader(start):
    process = start("enumerate", ENDLESS, "--jobs", "3")
    assert process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert (process.wait(60), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_interrupted_run_leaves_the_old_file(number, status, tmp_path, start):
    (tmp_path / "a.smi.gz").write_text("old")
    process = start("enumerate", ENDLESS, "--rings", "1-", "-o", "a.smi.gz")
    wait_until(lambda: any(path.stat().st_size > 1000 for path in tmp_path.iterdir()))
    process.send_signal(number)
    assert process.wait(60) == status
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_failed_write_is_one_message_and_no_file():
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    result = run("enumerate", "C8H8", "-o", "a.smi", preexec_fn=limit_file_size)
    assert (result.returncode, os.listdir()) == (1, [])
    assert result.stderr == "molgen: error: cannot write to a.smi: File too large\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["count", ENDLESS, "--method", "walk"], b"a second"),
        (["count", "C25H30N4O6S"], b"so far"),
        (["enumerate", "C8H10N4O2", "-o", "/dev/null"], b"% of 276,652,424,652 isomers"),
        (["enumerate", "C25H30N4O6S", "-o", "/dev/null"], b"a second"),
        (["enumerate", "C30H20", "--require", "[r30]", "--require", "[R0]"], b"found nothing for"),
        (["substitute", "c60", "F:10", "-o", "/dev/null"], b"% of 1,256,602,779 isomers"),
    ],
)
def test_progress_shows_on_a_terminal_and_the_run_can_be_interrupted(arguments, words, start):
    screen, terminal = pty.openpty()
    process = start(*arguments, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    while words not in shown:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    assert (process.wait(60), process.stdout.read()) == (130, b"")
    os.close(screen)


def test_help_and_version():
    assert run("--version").stdout == f"molgen {molgen.__version__}\n"
    context = click.Context(group.molgen)
    commands = {name: group.molgen.get_command(context, name) for name in group.COMMANDS}
    listed = run("--help").stdout
    for name, command in commands.items():
        assert f"  {name} " in listed
        assert f"molgen {name} " in command.get_help(context).split("Example")[1]
        for word, inner in getattr(command, "commands", {}).items():
            assert f"molgen {name} {word} " in inner.get_help(context).split("Example")[1]


def test_listing_imports_no_heavy_library():
    imports = run("enumerate", "c6h6", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "molgen._kernel" in imports
    assert not [
        name
        for name in ("rdkit", "networkx", "numpy", " rich", "pynauty", "click", "inspect")
        if name in imports
    ]


WORDS = "C2H6 2 ² -1 - -- -j -j2 -j=2 --jobs --jobs= --limit --limit=3 -o -oa --part 1/2 --stereo"


@given(st.lists(st.sampled_from(WORDS.split()), max_size=4))
def test_the_short_way_reads_as_click_does(words):
    if plain := read_plain(["C6H6", *words]):
        command = group.molgen.get_command(click.Context(group.molgen), "enumerate")
        values = command.make_context("enumerate", ["C6H6", *words]).params
        assert plain == {name: value for name, value in values.items() if value}
    assert read_plain(["--jobs", "1", "C6H6", "-o", "-"]) == {
        "formula": "C6H6",
        "jobs": 1,
        "output": "-",
    }


@pytest.mark.parametrize("formula", ["C6H7NO", "C3H2N2O2S", "C9H2O2", "C16H34O2", "C10H6"])
def test_vector_instructions_change_nothing(formula):
    arguments = "enumerate", formula, "--limit", "300000"
    assert (
        run(*arguments).stdout
        == run(*arguments, env=os.environ | {"MOLGEN_PORTABLE": "1"}).stdout
        != ""
    )
