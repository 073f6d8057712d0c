"""Benchmarks of arctour. Each writes a report, and can be stopped and resumed."""

import argparse
import sys

from bench.experiments import (
    exactness,
    headings,
    large_map,
    legality,
    limits,
    osrm,
    peers,
    public,
    rules,
    scale,
    textbook,
    threads,
    workday,
)
from bench.instance import BadInstance
from bench.laboratory import Laboratory

EXPERIMENTS = [peers, scale, limits, threads, exactness, public, textbook, rules, workday]
EXPERIMENTS += [headings, osrm, legality, large_map]


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for experiment in EXPERIMENTS:
        command = commands.add_parser(
            experiment.__name__.rpartition(".")[2],
            help=experiment.__doc__,
            description=experiment.__doc__,
            formatter_class=argparse.ArgumentDefaultsHelpFormatter,
        )
        experiment.add_flags(command)
        Laboratory.add_flags(command)
        command.set_defaults(experiment=experiment)
    return parser


def main(arguments: list[str]) -> int:
    parser = make_parser()
    flags = parser.parse_args(arguments)
    try:
        lab = Laboratory(flags)
        return lab.publish(flags.experiment.run(lab, flags))
    except (BadInstance, OSError) as error:
        parser.exit(2, f"bench/run: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "Stopped. The same command goes on from here.\n")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
