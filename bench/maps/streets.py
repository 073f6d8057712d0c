"""The roads of an OpenStreetMap file, read with none of arctour's code."""

import random
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

Point = tuple[int, int]  # Longitude and latitude, in ten-millionths of a degree.
Tags = dict[str, str]


@dataclass
class Relation:
    tags: Tags
    members: list[tuple[str, int, str]]  # "n" or "w", the id, and the role.


@dataclass
class Streets:
    points: dict[int, Point] = field(default_factory=dict)
    node_tags: dict[int, Tags] = field(default_factory=dict)
    ways: dict[int, tuple[Tags, list[int]]] = field(default_factory=dict)
    restrictions: list[Relation] = field(default_factory=list)

    def random_places(self, count: int, seed: int) -> list[tuple[float, float]]:
        """Longitudes and latitudes part-way along named streets."""
        kinds = ("residential", "living_street", "unclassified", "tertiary", "secondary", "primary")
        pieces = [
            (self.points[a], self.points[b])
            for tags, nodes in self.ways.values()
            if tags.get("highway") in kinds and "name" in tags
            for a, b in pairwise(nodes)
            if a in self.points and b in self.points
        ]
        dice = random.Random(seed)
        places = []
        for (x, y), (to_x, to_y) in dice.choices(pieces, k=count):
            share = dice.random()
            places.append(((x + share * (to_x - x)) / 1e7, (y + share * (to_y - y)) / 1e7))
        return places


def read_streets(path: Path) -> Streets:
    import osmium  # Here, so that the checker's test runs without it.

    streets = Streets()
    for thing in osmium.FileProcessor(path):
        tags = dict(thing.tags)
        if isinstance(thing, osmium.osm.Node):
            streets.points[thing.id] = (thing.location.x, thing.location.y)
            if tags:
                streets.node_tags[thing.id] = tags
        elif isinstance(thing, osmium.osm.Way):
            if "highway" in tags or "route" in tags:
                streets.ways[thing.id] = (tags, [node.ref for node in thing.nodes])
        elif isinstance(thing, osmium.osm.Relation) and "restriction" in tags.get("type", ""):
            members = [(member.type, member.ref, member.role) for member in thing.members]
            streets.restrictions.append(Relation(tags, members))
    return streets
