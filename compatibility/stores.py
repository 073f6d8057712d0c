"""Has a build's server fill a store with jobs in every state."""

import random
from pathlib import Path
from typing import Any

from compatibility.offers import NO_TOUR, ON_NETWORK, POINTS, REQUEST, WITH_RULES
from compatibility.programs import Server, serve, wait_for


def _request(nodes: int, problem: Any = None, **options: Any) -> dict[str, Any]:
    """A ring with two-way links. TS-SAG proves nothing about it, and so takes all its time."""
    rng = random.Random(nodes)
    links = [(node, (node + step) % nodes) for node in range(nodes) for step in (1, 2, 5)]
    tails, heads = zip(*links, *(link[::-1] for link in links), strict=True)
    costs = [rng.randint(4, 400) / 4 for _ in tails]
    arcs = {"nodeCount": nodes, "tails": tails, "heads": heads, "costs": costs}
    return {"problem": arcs | (problem or {}), "options": options}


def _slow(seconds: int, **options: Any) -> dict[str, Any]:
    start = {"initialTour": list(range(40))}
    return _request(40, start, timeLimit=f"{seconds}s", algorithm="ALGORITHM_TS_SAG", **options)


def fill(programs: Path, store: str, network: Path) -> dict[str, Any]:
    """For each job by name: its request, and the server's last answer about it."""
    jobs: dict[str, Any] = {}
    town = f"--network=town={network}"
    kinds: dict[str, Any] = {
        "with points": POINTS,
        "with rules": WITH_RULES,
        "on a network": ON_NETWORK,
    }

    def submit(server: Server, name: str, request: dict[str, Any]) -> str:
        request = request | {"idempotencyKey": name}
        job_id: str = server.json("POST", "/v1/jobs", request)["job"]["id"]
        jobs[name] = {"id": job_id, "request": request}
        return job_id

    def await_checkpoint(server: Server, job_id: str) -> None:
        wait_for(lambda: "solution" in server.job(job_id))

    with serve(programs, store, "--workers=2", town) as server:
        route = {"stops": {"nodes": [3, 9, 20]}, "start": 3, "end": 20, "labelOffset": 1}
        limits = {"stallLimit": "30s", "targetCost": 1, "targetGap": 0, "seed": "7"}
        server.finished(submit(server, "done", REQUEST))
        server.finished(submit(server, "done with stops", _request(30, route, **limits)))
        server.finished(submit(server, "done with no tour", NO_TOUR))
        for kind, request in kinds.items():
            server.finished(submit(server, f"done {kind}", request))
        await_checkpoint(server, cancelled := submit(server, "cancelled", _slow(600)))
        server.json("POST", f"/v1/jobs/{cancelled}/cancel")
        # It needs both workers, so the next server leaves it in the queue.
        await_checkpoint(server, submit(server, "given back", _slow(4, threads=2)))
        submit(server, "failed", _request(60))
        server.process.terminate()
        server.process.wait()

    with serve(programs, store, "--workers=1", "--max-nodes=50", town) as server:
        server.finished(jobs["failed"]["id"])
        await_checkpoint(server, submit(server, "crashed", _slow(4)))
        submit(server, "queued", _request(12, {"open": True}))
        for kind, request in kinds.items():
            submit(server, f"queued {kind}", request)
        server.json("POST", f"/v1/jobs/{submit(server, 'cancelled in the queue', REQUEST)}/cancel")
        for job in jobs.values():
            job["answer"] = server.job(job["id"])
    return jobs
