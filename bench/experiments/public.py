"""The public sets, over many seeds: TSPLIB's optima, and any tour of the Hamiltonian graphs."""

import argparse
import math
import os
from functools import partial
from statistics import median

from bench.instance import BadInstance
from bench.journal import Key
from bench.laboratory import Laboratory, add_instance_flags, count
from bench.table import figure, table

# The published optima of TSPLIB95's asymmetric instances (G. Reinelt).
OPTIMA = {
    **{"br17": 39, "ft53": 6905, "ft70": 38673, "kro124p": 36230, "p43": 5620, "ry48p": 14422},
    **{"ftv33": 1286, "ftv35": 1473, "ftv38": 1530, "ftv44": 1613, "ftv47": 1776, "ftv55": 1608},
    **{"ftv64": 1839, "ftv70": 1950, "ftv170": 2755},
    **{"rbg323": 1326, "rbg358": 1163, "rbg403": 2465, "rbg443": 2720},
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_instance_flags(parser, [folder] if (folder := os.environ.get("ARCTOUR_DATA")) else [])
    add = parser.add_argument
    add("--seeds", type=count, default=10, help="runs on each tsplib and alb instance")
    add("--seconds", type=float, default=1, help="their time limit")
    add("--fhcp-seeds", type=count, default=1, help="runs on each graph of the FHCP Challenge Set")
    add("--fhcp-seconds", type=float, default=60, help="their time limit")


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    if not flags.instances:
        raise BadInstance("name the folder of the public sets, or set ARCTOUR_DATA")
    rows = []
    for instance in lab.instances(flags.instances, flags.only):
        if instance.name not in OPTIMA and instance.family not in ("alb", "fhcp"):
            continue
        # Each edge of a Hamiltonian graph costs 1, so any tour is optimal.
        optimum = OPTIMA.get(instance.name) or instance.size
        hard = instance.family == "fhcp"
        seconds = flags.fhcp_seconds if hard else flags.seconds
        plan = {
            Key(instance.name, "arctour", "", seed, seconds): partial(
                lab.arctour.solve, instance, seed, seconds, ["--target-cost", optimum]
            )
            for seed in range(1, (flags.fhcp_seeds if hard else flags.seeds) + 1)
        }
        runs = lab.complete(plan).values()
        for run in runs:
            if run.status == "infeasible" or not run.lower_bound <= optimum <= run.cost:
                run.fault = (
                    f"{run.status}, {run.lower_bound} to {run.cost}; the optimum is {optimum}"
                )
        if times := [run.time_to(optimum) for run in runs]:
            reached = f"{sum(time < math.inf for time in times)} of {len(times)}"
            spread = [figure(median(times), " s"), figure(max(times), " s")]
            rows.append([instance.name, f"{optimum:,}", f"{seconds:g} s", reached, *spread])
    return table(["instance", "optimum", "limit", "seeds that reach it", "median", "slowest"], rows)
