"""Whether a time limit is kept, whatever phase of the solve it falls in."""

import argparse
from functools import partial

from bench.journal import Key
from bench.laboratory import Laboratory, add_instance_flags
from bench.table import figure, percent, table, yes_no

INSTANCES = ["oneway-100000-10-1", "twoway-100000-10-1"]
LIMITS = [0.001, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0, 1.5, 2.0]
TOLERANCE = 0.1


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_instance_flags(parser, INSTANCES)
    parser.add_argument("--seconds", nargs="+", type=float, default=LIMITS, help="limits to try")


def run(lab: Laboratory, flags: argparse.Namespace) -> str:
    plan = {
        Key(instance.name, "arctour", budget=limit): partial(
            lab.arctour.solve, instance, 1, limit, measure_memory=True
        )
        for instance in lab.instances(flags.instances, flags.only)
        for limit in flags.seconds
    }
    rows = []
    for key, run in lab.complete(plan).items():
        overrun = run.seconds - (key.budget or 0)
        rows.append(
            [
                key.instance,
                f"{key.budget:g} s",
                f"{overrun:+.3f} s",
                yes_no(overrun <= TOLERANCE and not run.fault),
                figure(run.wall_seconds - run.seconds, " s"),
                run.stop_reason,
                percent(run.gap),
                figure(run.peak_megabytes, " MB"),
            ]
        )
    header = ["instance", "limit", "overrun", f"within {TOLERANCE} s", "outside the solve"]
    return (
        f"{table([*header, 'ended by', 'gap', 'peak memory'], rows)}\n\n"
        "The overrun is by arctour's clock. What the benchmark's clock saw beyond that is outside"
        " the solve: starting, reading the file and printing."
    )
