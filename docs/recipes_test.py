"""Follows each recipe of recipes.md."""

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import osmnx
import pytest

import arctour

ARCS = [("a", "b", 1.5), ("b", "c", 2), ("c", "a", 4)]


def test_from_addresses(doc_sample, shell):
    assert "off street" in shell(doc_sample("docs/recipes.md", "sh", "From addresses"))
    assert ElementTree.parse("route.svg").getroot().tag.endswith("svg")
    assert json.loads(Path("route.geojson").read_text())["features"]
    route, addresses = (
        list(csv.DictReader(Path(name).read_text().splitlines()))
        for name in ("route.csv", "examples/addresses.csv")
    )
    assert route[0]["node"] == "Depot"
    assert sorted(row["node"] for row in route) == sorted(row["name"] for row in addresses)


def test_from_an_osrm_table(doc_sample, shell, capsys):
    route = json.loads(shell(doc_sample("docs/recipes.md", "sh", "From an OSRM table")))
    assert (route["tour"], route["cost"]) == ([0, 1, 2, 3], 860.1)
    exec(doc_sample("docs/recipes.md", "python", "From an OSRM table"), {})
    assert capsys.readouterr().out == "[0, 1, 2, 3]\n"


def test_from_your_own_graph_costs_the_same_once_it_is_prepared(doc_sample, shell):
    lines = shell(doc_sample("docs/recipes.md", "sh", "From your own graph")).splitlines()
    as_it_is, prepared = (line for line in lines if line.startswith("cost "))
    assert as_it_is == prepared
    assert json.loads(Path("route.geojson").read_text())["features"]


def test_what_osmnx_saves_is_routed_as_a_table_and_as_graphml(shell):
    graph = osmnx.graph_from_xml("examples/town.osm")
    graph = osmnx.truncate.largest_component(graph, strongly=True)
    osmnx.save_graphml(graph, "map.graphml")
    osmnx.graph_to_gdfs(graph, nodes=False)[["length"]].to_csv("edges.csv")
    Path("stops.txt").write_text("".join(f"{node}\n" for node in list(graph)[::50]))
    flags = "--cost-column length --stops stops.txt --json"
    table = json.loads(shell(f"arctour solve edges.csv {flags}"))
    saved = json.loads(shell(f"arctour solve map.graphml {flags} -o route.geojson"))
    assert table["cost"] == pytest.approx(saved["cost"])
    assert len(table["path"]) > len(table["tour"]) > 1


def test_what_psql_exports_is_routed_like_the_example(doc_sample, shell, cluster):
    header, *rows = Path("examples/pgrouting.csv").read_text().splitlines()
    header = header.replace("cost", "cost_s")  # As osm2pgrouting calls its seconds.
    values = ", ".join(f"({row})" for row in rows)
    cluster.sql("postgres", f"CREATE TABLE ways ({header}) AS VALUES {values}")
    cluster.sql("postgres", doc_sample("docs/recipes.md", "sql"))
    exported, example = (
        json.loads(shell(f"arctour solve {file} --stops all --iterations 20 --json"))
        for file in (f"{cluster.folder}/ways.csv", "examples/pgrouting.csv")
    )
    assert exported["path"] == example["path"] != []


def test_with_time_windows(doc_sample, prints_what_is_shown):
    assert doc_sample("docs/recipes.md", "csv") == Path("examples/day.csv").read_text()
    prints_what_is_shown(doc_sample("docs/recipes.md", "console"))


def test_a_backend_gets_a_route_and_none_once_the_server_is_gone(doc_sample, start_server):
    start = doc_sample("docs/recipes.md", "sh", "Calling from a backend with a deadline")
    script = doc_sample("docs/recipes.md", "python", "Calling from a backend with a deadline")
    server = start_server(start)
    exec(script.replace("localhost:50051", server.target), sample := {})
    plan, stops = sample["plan"], [("Depot", 46.5062, -11.9707), ("Mill", 46.5038, -11.9942)]
    with sample["client"]:
        assert plan(stops, seconds=60) == ["Depot", "Mill"]
        with pytest.raises(arctour.InvalidRequestError, match="Far"):
            plan([*stops, ("Far", 47.5, -11.97)], seconds=60)
        server.process.kill()
        server.process.wait()
        assert plan(stops, seconds=0.2) is None


def finished_job(server):
    with arctour.Client(server.target) as client:
        job = client.jobs.submit(ARCS)
        client.jobs.watch(job).result()
        return job


def assert_holds_the_job_and_takes_more(server, job):
    with arctour.Client(server.target) as client:
        assert client.jobs.get(job).solution.tour == ["a", "b", "c"]
    assert finished_job(server).id != job.id


def test_sqlite_is_backed_up_under_a_running_server(doc_sample, serve, start_server):
    job = finished_job(serve())
    restored = start_server(doc_sample("docs/recipes.md", "sh", "SQLite"))
    assert_holds_the_job_and_takes_more(restored, job)
    assert Path("jobs-restored.db").stat().st_mode & 0o077 == 0


def test_postgresql_is_backed_up_under_a_running_server(doc_sample, serve, shell, cluster):
    for database in "backed_up", "restored":
        cluster.sql("postgres", f"CREATE DATABASE {database}")
    old, new = cluster.url("backed_up"), cluster.url("restored")
    job = finished_job(serve("--store", old))
    shell(doc_sample("docs/recipes.md", "sh", "PostgreSQL"), ARCTOUR_STORE=old, NEW_STORE=new)
    assert_holds_the_job_and_takes_more(serve("--store", new), job)
