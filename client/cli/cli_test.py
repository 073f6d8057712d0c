"""Runs the real programs, as a user does."""

import csv
import itertools
import json
import os
import pty
import re
import signal
import socket
import subprocess
import time
import xml.etree.ElementTree as ElementTree
from contextlib import contextmanager
from pathlib import Path

import pytest
import trustme

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
TOWN = [EXAMPLES / "town.gr", "--stops", EXAMPLES / "town.stops"]
# Two-way streets a-b-c-d, a one-way street from d back to a, and an island that cannot be left.
ROADS = "from,to,cost\na,b,1\nb,a,1\nb,c,2\nc,b,2\nc,d,4\nd,c,4\nd,a,3\nc,island,1\n"


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{ROOT / 'build/bin'}:{os.environ['PATH']}")
    monkeypatch.delenv("ARCTOUR_SERVER", raising=False)
    monkeypatch.delenv("ARCTOUR_TOKEN", raising=False)


def run(*arguments, code=0, text=None):
    done = subprocess.run(
        ["arctour", *map(str, arguments)], input=text, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == code, done.stderr
    return done


def solve(*arguments, code=0, text=None):
    return json.loads(
        run("solve", *arguments, "--json", "--iterations", 50, code=code, text=text).stdout
    )


def lines(name, *items):
    Path(name).write_text("".join(f"{item}\n" for item in items))
    return name


@pytest.mark.parametrize(
    ("name", "cost", "tour"),
    [
        ("deliveries.csv", 26, ["Depot", "007", "Café Müller", "Old mill road", "Harbour, gate 2"]),
        ("matrix.csv", 41.75, ["Depot", "Bakery", "School", "Clinic"]),
        ("five.atsp", 41, [1, 2, 3, 4, 5]),
        ("osrm-table.json", 860.1, [0, 1, 2, 3]),
        ("request.json", 9, ["Depot", "Café Müller", "Old mill road", "Harbour"]),
    ],
)
def test_each_example_has_its_answer_by_name_and_on_standard_input(name, cost, tour):
    for answer in solve(EXAMPLES / name), solve("-", text=(EXAMPLES / name).read_text()):
        assert (answer["cost"], answer["tour"]) == (cost, tour)
        assert answer["lower_bound"] <= cost


def test_two_stops_only():
    answer = solve("-", "--stops", lines("stops", "a", "d"), text=ROADS)
    assert (answer["status"], answer["cost"], answer["leg_costs"]) == ("optimal", 10, [7, 3])
    assert (answer["tour"], answer["path"]) == (["a", "d"], list("abcda"))


def test_all_stops_the_same_node():
    answer = solve("-", "--stops", lines("stops", "c", "c", "c"), text=ROADS)
    assert (answer["status"], answer["cost"], answer["tour"]) == ("optimal", 0, ["c"])
    assert answer["path"] == ["c"]


def test_a_stop_on_a_one_way_island_is_named_and_may_end_an_open_route():
    stops = lines("stops", "a", "island", "b")
    obstacle = solve("-", "--stops", stops, text=ROADS, code=3)["obstacle"]
    assert obstacle["nodes"] == ["island"]
    assert '"island"' in obstacle["message"]
    answer = solve("-", "--stops", stops, "--open", text=ROADS)
    assert (answer["cost"], answer["path"]) == (4, ["a", "b", "c", "island"])


@pytest.mark.parametrize("flags", [[], ["--stops", "all"]])
def test_tiny_and_huge_costs_in_one_file(flags):
    arcs = "a,b,0.1\nb,c,12.7\nc,a,0.1\na,c,0.1\nc,b,12.6\nb,a,0.1\n"
    arcs += "a,d,1e12\nb,d,1e12\nd,c,0.1\nd,a,12.7\n"
    answer = solve("-", *flags, text=arcs)
    assert answer["cost"] == 1_000_000_000_000.3
    assert answer["lower_bound"] <= answer["cost"]


@pytest.mark.parametrize("flags", [[], ["--stops", "all"]])
def test_zero_costs(flags):
    answer = solve("-", *flags, text="from,to,cost\na,b,0\nb,c,0\nc,a,0\nb,a,0\na,c,5\n")
    assert (answer["status"], answer["cost"], answer["tour"]) == ("optimal", 0, ["a", "b", "c"])


def test_a_matrix_that_marks_missing_arcs_with_the_largest_integer():
    matrix = "0,5,X,X\nX,0,6,1\nX,X,0,7\n8,X,X,0\n".replace("X", "2147483647")
    assert solve("-", text=matrix)["cost"] == 26
    assert solve("-", text=matrix.replace("8,2", "2147483647,2"), code=3)["status"] == "infeasible"


def test_a_road_network_with_no_stops_points_to_the_flag():
    done = run("solve", EXAMPLES / "town.gr", code=3)
    assert "infeasible" in done.stdout
    assert "--stops" in done.stderr


def test_json_lines_fall_and_the_first_and_last_pass_check():
    run("generate", "knn", "--nodes", 400, "--output", "knn.gr")
    flags = ["--initial-tour", "knn.tour", "--iterations", 30, "--json-lines"]
    printed = run("solve", "knn.gr", *flags).stdout.splitlines()
    *better, result = map(json.loads, printed)
    planted = json.loads(run("check", "knn.gr", "knn.tour", "--json").stdout)["cost"]
    assert all(a["cost"] > b["cost"] for a, b in itertools.pairwise(better))
    assert better[0]["stop_reason"] is None and result["stop_reason"]
    assert result["cost"] < planted
    for line in printed[0], printed[-1]:
        run("check", "knn.gr", "-", text=line)


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["--iterations", 0], "iteration_limit"),
        (["--time-limit", 0.3], "time_limit"),
        (["--stall-limit", 0.001], "stalled"),
        (["--target-cost", 1e9], "target_cost"),
        (["--target-gap", 1], "target_gap"),
    ],
)
def test_each_stop_rule_reaches_the_search(flags, reason):
    run("generate", "knn", "--nodes", 2000, "--output", "knn.gr")
    done = run("solve", "knn.gr", "--initial-tour", "knn.tour", "--json", *flags)
    assert json.loads(done.stdout)["stop_reason"] == reason


def test_no_tour_found_has_its_exit_code():
    run("generate", "oneway", "--nodes", 50_000, "--output", "large.gr")
    answer = solve("large.gr", "--time-limit", 1e-6, code=4)
    assert (answer["status"], answer["cost"], answer["tour"]) == ("no_tour_found", None, [])


def test_ctrl_c_prints_the_best_route_with_its_path():
    run("generate", "town", "--nodes", 6000, "--stops", 1500, "--output", "city.gr")
    problem = ["city.gr", "--stops", "city.stops"]
    command = ["arctour", "solve", *problem, "--time-limit", "100", "--json-lines"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        first = json.loads(process.stdout.readline())
        process.send_signal(signal.SIGINT)
        last = process.stdout.readlines()[-1]
    result = json.loads(last)
    assert (process.returncode, result["stop_reason"]) == (0, "cancelled")
    assert result["cost"] <= first["cost"] and len(result["path"]) > 1500
    run("check", *problem, "-", text=last)


def test_a_terminal_shows_a_bar_with_cost_and_gap(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    run("generate", "knn", "--nodes", 3000, "--output", "knn.gr")
    screen, terminal = pty.openpty()
    command = ["arctour", "solve", "knn.gr", "--time-limit", "100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while not re.search(rb"\r\[=*> *\] +[\d.]+ s  cost \d+  gap <?[\d.]+%", shown):
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        printed = process.stdout.read().decode()
    os.close(screen)
    assert printed.count(" -> ") == 2999 and "cancelled" in printed


def test_every_output_holds_the_same_route():
    names = ["r.tour", "r.csv", "r.json", "r.geojson", "r.svg"]
    outputs = [f"--output={name}" for name in names]
    answer = solve(*TOWN, "--coordinates", EXAMPLES / "town.co", *outputs)
    assert json.loads(Path("r.json").read_text()) == answer
    for name in names[:3]:
        assert json.loads(run("check", *TOWN, name, "--json").stdout)["cost"] == answer["cost"]
    rows = list(csv.DictReader(Path("r.csv").read_text().splitlines()))
    assert sum(float(row["leg_cost"]) for row in rows) == answer["cost"]
    line, *points = json.loads(Path("r.geojson").read_text())["features"]
    assert len(line["geometry"]["coordinates"]) == len(answer["path"])
    assert [point["properties"]["node"] for point in points] == answer["tour"]
    assert len(ElementTree.parse("r.svg").findall(".//{*}circle")) == len(answer["tour"])


def test_a_label_cannot_steer_the_terminal():
    done = run("solve", "-", text="from,to,cost\n\x1b[2Ja,b,1\nb,\x1b[2Ja,1\n")
    assert "\\x1b[2Ja -> b" in done.stdout


@pytest.mark.parametrize(
    ("tour", "flags", "verdict"),
    [
        ("abcd", [], 10),
        ("cdab", ["--start", "a"], 10),
        ("abcd", ["--open"], 7),
        ("abdc", [], 'no arc from "b" to "d"'),
        ("abc", [], 'leaves out "d"'),
        ("abcdb", [], 'lists "b" twice'),
        ("abcda", [], 10),
        ("abcd", ["--start", "b", "--open"], 'starts at "a", not at "b"'),
        ("abcd", ["--end", "c"], 'ends at "d", not at "c"'),
        ("adbc", ["--stops", "all"], 16),
        ("ca", ["--stops", "stops"], 6),
        ("acd", ["--stops", "stops", "--end", "d"], 7),
        ("abc", ["--stops", "stops"], '"b" is not a stop'),
    ],
)
def test_check_prices_a_tour_or_names_its_fault(tour, flags, verdict):
    Path("roads.csv").write_text(ROADS.replace("c,island,1", "a,b,9"))
    lines("stops", "a", "c")
    valid = isinstance(verdict, int)
    done = run("check", "roads.csv", lines("tour", *tour), "--json", *flags, code=0 if valid else 2)
    answer = json.loads(done.stdout)
    assert answer["valid"] == valid
    assert answer["cost"] == verdict if valid else verdict in answer["fault"]


@pytest.mark.parametrize(
    ("claim", "fault"),
    [
        ({"tour": list("ac"), "cost": 5}, "the cost is 6, not 5"),
        ({"tour": list("ac"), "path": list("aca")}, 'no arc from "a" to "c"'),
        ({"tour": list("ac"), "path": list("aba")}, 'does not pass "c"'),
        ({"tour": list("ac"), "path": list("abc")}, 'must run from "a" to "a"'),
        ({"tour": ["a", "island"]}, 'no road leads from "island" to "a"'),
    ],
)
def test_check_does_not_believe_a_result(claim, fault):
    Path("claim.json").write_text(json.dumps(claim))
    stops = lines("stops", *claim["tour"])
    assert fault in run("check", "-", "claim.json", "--stops", stops, text=ROADS, code=2).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Usage"),
        ("solve", "FILE is required"),
        ("solve nothing.gr", "nothing.gr: no such file"),
        ("solve roads.csv --time-limit nan", '--time-limit: "nan" is not a number'),
        ("solve roads.csv --seed -1", "--seed"),
        ("solve roads.csv --threads 0", "--threads"),
        ("solve roads.csv --algorithm best", "auto|ts-sag|ts-ci|ts-3opt"),
        ("solve roads.csv --json --json-lines", "excludes"),
        ("solve roads.csv --start e", '--start: there is no node "e"'),
        ("solve roads.csv --max-nodes 2", "roads.csv line 4: too large"),
        ("solve roads.csv --output roads.csv", "overwrite an input"),
        ("solve roads.csv --output map.svg", "--coordinates"),
        ("solve roads.csv --output tour.xlsx", "must end in"),
        ("solve roads.csv --output nowhere/tour.csv", "no such file"),
        ("solve - --stops -", "only one file"),
        ("generate oneway --nodes 4000000000", "too large"),
        ("generate oneway --stops 3", "only a town"),
    ],
)
def test_bad_usage_names_its_cause(arguments, message):
    Path("roads.csv").write_text(ROADS)
    done = run(*arguments.split(), code=2, text="")
    assert message in done.stderr and not done.stdout


def test_a_full_disk_does_not_lose_the_tour():
    Path("full.csv").symlink_to("/dev/full")
    done = run("solve", EXAMPLES / "five.atsp", "--iterations", 5, "--output", "full.csv", code=1)
    assert "1 -> 2 -> 3" in done.stdout and "cannot write full.csv" in done.stderr


def test_the_example_town_is_what_generate_writes():
    run("generate", "town", "--nodes", 1500, "--stops", 120, "--seed", 7, "--output", "town.gr")
    for name in "town.gr", "town.co", "town.stops":
        assert Path(name).read_bytes() == (EXAMPLES / name).read_bytes()


def test_a_town_as_csv_is_the_same_problem():
    for name in "t.gr", "t.csv":
        run("generate", "town", "--nodes", 200, "--output", name)
    flags = ["--stops", "t.stops", "--coordinates", "t.nodes.csv", "--output", "t.tour"]
    cost = solve("t.csv", *flags)["cost"]
    assert f"cost {cost}\n" in run("check", "t.gr", "t.tour", "--stops", "t.stops").stdout


def test_version():
    assert re.fullmatch(r"arctour \d+\.\d+\.\d+\n", run("--version").stdout)


@contextmanager
def server(*flags):
    """Yields the address of a real server."""
    command = ["arctour-server", "--listen=127.0.0.1:0", "--admin-listen=off", "--log-format=json"]
    command += ["--drain-delay=0", *flags]
    environment = {
        **os.environ,
        "ARCTOUR_HTTP_LISTEN": "127.0.0.1:0",
        "XDG_STATE_HOME": os.getcwd(),
    }
    log = Path("server.log")
    with log.open("w") as sink, subprocess.Popen(command, stderr=sink, env=environment) as process:
        try:
            while not (found := re.search(r'"grpc":"([^"]+)"', log.read_text())):
                assert process.poll() is None, log.read_text()
                time.sleep(0.02)
            yield found[1]
        finally:
            process.terminate()


def test_a_server_gives_the_same_tour_and_its_limits_are_bad_input():
    with server("--max-nodes=2000") as address:
        assert run("health", "--server", address).stdout == "serving\n"
        assert solve(*TOWN, "--server", address)["tour"] == solve(*TOWN)["tour"]
        refused = run("solve", "-", "--server", address, text="p sp 2001 0\n", code=2)
        assert "2000" in refused.stderr


def test_a_server_that_is_not_there():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        assert address in run("solve", *TOWN, "--server", address, "--retry-for", 0, code=5).stderr
        run("health", "--server", address, "--timeout", 0.2, code=5)


def test_tls_a_client_certificate_and_a_token(monkeypatch):
    authority = trustme.CA()
    authority.cert_pem.write_to_path("ca.pem")
    authority.issue_cert("arctour.test").private_key_and_cert_chain_pem.write_to_path("server.pem")
    authority.issue_cert("client.test").private_key_and_cert_chain_pem.write_to_path("client.pem")
    lines("tokens", "# for the tests", "a-token-of-some-length-0123456789")
    flags = ["--tls-cert-file=server.pem", "--tls-key-file=server.pem", "--token-file=tokens"]
    with server(*flags, "--tls-client-ca-file=ca.pem") as address:
        monkeypatch.setenv("ARCTOUR_SERVER", address)
        call = ["solve", EXAMPLES / "five.atsp", "--iterations=5", "--retry-for=0"]
        trust = ["--tls-ca-file=ca.pem", "--tls-server-name=arctour.test"]
        identity = ["--tls-cert-file=client.pem", "--tls-key-file=client.pem"]
        run(*call, *trust, *identity, "--token-file=tokens")
        run(*call, *trust, "--token-file=tokens", code=5)
        assert "token" in run(*call, *trust, *identity, code=5).stderr
        monkeypatch.setenv("ARCTOUR_TOKEN", "a-token-of-some-length-0123456789")
        run(*call, *trust, *identity)


def test_the_commands_in_the_docs_run(doc_sample, shell):
    # On a busy machine, a second may not be enough for a first tour.
    script = re.sub(r"--time-limit \d+", "--iterations 20", doc_sample("docs/cli.md", "sh"))
    assert re.search(r'"valid": ?true', shell(script))


def test_the_files_in_the_docs_are_read(doc_sample):
    files = [
        doc_sample("docs/formats.md", "dimacs"),
        doc_sample("docs/formats.md", "csv", "Arc lists"),
        doc_sample("docs/formats.md", "csv", "Matrices"),
        doc_sample("docs/formats.md", "csv", "Places"),
    ]
    assert (
        doc_sample("docs/formats.md", "csv", "Rules")
        == (EXAMPLES / "deliveries-rules.csv").read_text()
    )
    assert [solve("-", text=text)["cost"] for text in files] == [11.5, 4.25, 29.5, 8126.040]


def test_the_docs_name_every_flag():
    docs = (ROOT / "docs/cli.md").read_text()
    for command in "solve", "check", "prepare", "generate", "networks", "health":
        flags = set(re.findall(r"--[a-z][a-z-]+", run(command, "--help").stdout))
        assert flags - set(re.findall(r"--[a-z][a-z-]+", docs)) == set()
