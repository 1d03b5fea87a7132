"""The server is safe to leave running."""

import json
import signal
import socket
import sys
from contextlib import closing

import psutil
import pytest
from commands import run
from web_server import ENDLESS, eventually, running, upload

import molgen
from molgen.constraints.options import OPTIONS
from molgen.web import limits
from molgen.web.constraints import OFFERS

BENZENE = json.dumps({"formula": "C6H6"})


def test_it_listens_on_loopback_only(server):
    connections = psutil.Process(server.process.pid).net_connections("inet")
    listening = [own.laddr for own in connections if own.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", server.port)]


def test_other_names_and_origins_are_refused(server):
    def statuses(headers):
        get = server.request("GET", "/", headers=headers)
        return get.status, server.request("POST", "/internal/count", BENZENE, headers).status

    for headers in [
        {"Origin": server.address, "Sec-Fetch-Site": "same-origin"},
        {"Host": "localhost:9000", "Origin": "http://localhost:9000"},
    ]:
        assert statuses(headers) == (200, 200)
    for headers in [
        {"Host": f"other.example:{server.port}"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "localhost.example"},
        {"Host": "127.0.0.1:80@other.example"},
        {"Host": ""},
        {"Origin": "http://other.example"},
        {"Origin": f"http://127.0.0.1:{server.port + 1}"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe"},
    ]:
        assert statuses(headers) == (403, 403), headers
    # Another site may link to the page.
    assert statuses({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}) == (200, 403)
    as_a_form = {"Content-Type": "text/plain"}
    assert server.request("POST", "/internal/count", BENZENE, as_a_form).status == 415
    policy = server.request("GET", "/").headers["content-security-policy"]
    assert "default-src 'self'" in policy and "unsafe-eval" not in policy


def test_only_the_pages_own_files_are_served(server):
    assert server.request("GET", "/internal/static/style.css").status == 200
    for path in ["static/../server.py", "static/%2e%2e/server.py", "ketcher/../__init__.py"]:
        assert server.request("GET", f"/internal/{path}").status == 404


def test_no_request_names_a_file(server, tmp_path):
    (secret := tmp_path / "secret.smi").write_text("CCO hidden\n")
    assert {own.keyword for own in OPTIONS if own.value not in (None, "FILE")} == OFFERS.keys()
    for name in "goodlist", "badlist", "scheduler", "predicate", "output", "jobs":
        query = {"formula": "C2H6O", "constraints": [[name, str(secret)]]}
        assert server.refusal("count", **query) == f"the page has no constraint {name!r}"
    for job in "stereoisomers", "model", "chirality":
        assert "as SMILES" in server.refusal(job, smiles=str(secret))
    assert "as SMILES" in server.refusal("relate", first=str(secret), second="CCO")
    answer = server.ask("check-isomer", formula="C2H6O", smiles=str(secret))
    assert answer["verdict"] == "unclear"
    assert "one of smi" in server.refusal("download", formula="CH4", format=f"/../{secret}")

    shifts = upload(str(written := tmp_path / "written"), "58.0, 18.1")
    assert "CCO" in server.ask("elucidate", files=[shifts], formula="C2H6O")["report"]
    assert not written.exists()


@pytest.mark.parametrize(
    "commands",
    ['DEFF F1 "{}/ring"\nFEXP "F1"', 'FEXP ">{}/ring"', 'PATH "{}"\nSKEL F1 "ring"\nFEXP "F1"'],
)
def test_an_lsd_problem_reads_no_file(server, tmp_path, commands):
    (tmp_path / "ring").write_text("SSTR S1 C 3 3\n")
    ethane = "MULT 1 C 3 3\nMULT 2 C 3 3\n"
    assert "1 structure" in server.ask("elucidate", files=[upload("a", ethane)])["report"]
    problem = upload("a.lsd", ethane + commands.format(tmp_path))
    assert "reads no file" in server.refusal("elucidate", files=[problem])


def test_malformed_requests(server):
    for body in [b"", b"[]", b"{", b"\xff", b"[" * 60_000, rb'{"formula": "\ud800"}']:
        response = server.request("POST", "/internal/count", body)
        assert response.status == 400 and b"JSON object" in response.body
    assert server.attempt("unknown%0Acount", formula="CH4")[0] == 404
    assert server.refusal("count", formula=6) == "formula must be text"
    assert "pairs" in server.refusal("count", formula="CH4", constraints=[["rings"]])
    assert "from 1 to 600" in server.refusal("likely", formula="CH4", top=601)
    assert "Base64" in server.refusal("elucidate", files=[["a", "é"]])
    assert "at most 50" in server.refusal(
        "count", formula="CH4", constraints=[["forbid", "N"]] * 51
    )


def test_limits_of_size(server):
    status, answer = server.attempt("count", formula="C" * limits.REQUEST_BYTES)
    assert (status, answer["error"]) == (413, "the input is larger than the page's limit of 64 KiB")
    padding = "\n" * 2 * limits.REQUEST_BYTES
    assert server.ask("elucidate", files=[upload("a", f"58.0, 18.1{padding}")], formula="C2H6O")
    status, answer = server.attempt("elucidate", formula="C" * limits.UPLOAD_REQUEST_BYTES)
    assert status == 413 and "8 MiB" in answer["error"]


def test_a_long_search_gives_way_and_ends_with_its_client(server):
    eventually(server.is_idle)
    with closing(server.start_job("count", **ENDLESS)):
        (job,) = eventually(server.jobs)
        eventually(lambda: job.nice() >= 10)
        assert server.ask("count", formula="C6H6")["count"] == "217"
        assert job.status() != psutil.STATUS_ZOMBIE
    eventually(server.is_idle)
    assert not job.is_running()


def test_it_outlives_its_processes(server):
    eventually(server.is_idle)
    with closing(server.start_job("count", **ENDLESS)) as connection:
        eventually(server.jobs)[0].kill()
        response = connection.getresponse()
        assert response.status == 500 and b"cut off" in response.read()
    eventually(server.is_idle)
    (fork_server := server.fork_server()).kill()
    eventually(lambda: fork_server.status() == psutil.STATUS_ZOMBIE)
    assert server.ask("count", formula="C6H6")["count"] == "217"


def test_limits_of_time_and_the_python_function():
    script = (
        "import molgen, molgen.web.limits as limits; "
        "limits.SECONDS = limits.SECONDS_TO_SEND = 1; molgen.serve(port=0)"
    )
    with running([sys.executable, "-c", script]) as server:
        unfinished = server.send("POST", "/internal/count", "{", {"Content-Length": "9"})
        status, answer = server.attempt("count", **ENDLESS)
        assert status == 503 and "limit of 1 s" in answer["error"]
        with closing(unfinished):
            assert unfinished.getresponse().status == 408
        eventually(server.is_idle)


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_no_search_outlives_the_server(number, status):
    with running() as server, closing(server.start_job("count", **ENDLESS)):
        (job,) = eventually(server.jobs)
        server.process.send_signal(number)
        assert server.process.wait() == status
        eventually(lambda: not job.is_running() and not any(server.folder.iterdir()))


def test_bad_ports_and_a_missing_extra(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", "--port", str(taken.getsockname()[1]))
    assert done.returncode == 2 and "it is in use; give another --port" in done.stderr
    with pytest.raises(molgen.InputError, match="`port` must be from 0 to 65,535"):
        molgen.serve(port=65536)
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    with pytest.raises(molgen.InputError, match="needs the extra web; run: pip install"):
        molgen.serve()
