"""How soon several threads reach the cost that one thread ends with."""

import argparse
from functools import partial
from statistics import median

from bench.journal import Key
from bench.laboratory import Laboratory, add_instance_flags, count
from bench.table import figure, table, whole

INSTANCES = ["knn-3000-10-1", "knn-3000-30-1", "knn-10000-20-1"]


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_instance_flags(parser, INSTANCES)
    add = parser.add_argument
    add("--seeds", type=count, default=3, help="pairs of runs on each instance")
    add("--seconds", type=float, default=20, help="the time limit")
    add("--threads", type=count, default=2, help="how many to hold against one")


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    instances = {one.name: one for one in lab.instances(flags.instances, flags.only)}
    alone = lab.complete(
        {
            Key(name, "arctour", "1 thread", seed, flags.seconds): partial(
                lab.arctour.solve, instance, seed, flags.seconds
            )
            for name, instance in instances.items()
            for seed in range(1, flags.seeds + 1)
        }
    )
    rivals, plan = {}, {}
    for key, run in alone.items():
        if run.trace:
            setting = f"{flags.threads} threads to {run.cost}"
            rival = Key(key.instance, "arctour", setting, key.seed, flags.seconds)
            rivals[rival] = run
            options = ["--threads", flags.threads, "--target-cost", run.cost]
            instance = instances[key.instance]
            plan[rival] = partial(lab.arctour.solve, instance, key.seed, flags.seconds, options)
    races = [
        (key.instance, (cost := rivals[key].cost), rivals[key].time_to(cost), run.time_to(cost))
        for key, run in lab.complete(plan, cores_each=flags.threads).items()
    ]
    rows = []
    for name in [*instances, "all"]:
        if chosen := [race[1:] for race in races if name in (race[0], "all")]:
            cost, one, many = map(median, zip(*chosen, strict=True))
            shown = "" if name == "all" else whole(cost)
            rows.append([name, len(chosen), shown, figure(one, " s"), figure(many, " s")])
    header = ["instance", "runs", f"1 thread's cost at {flags.seconds:g} s", "1 thread reached it"]
    return table([*header, f"{flags.threads} threads reached it"], rows) + "\n\nAll are medians."
