"""Holds the line of a route against a map's tags, as the OpenStreetMap wiki explains them.

It knows nothing of arctour's graph: it finds the way under each piece of the line by coordinates.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bench.maps.streets import Point, Streets, Tags

MODES = {
    "car": ["motorcar", "motor_vehicle", "vehicle"],
    "bicycle": ["bicycle", "vehicle"],
    "foot": ["foot"],
}
# The kinds of way that are closed unless a tag opens them.
CLOSED_KINDS = {
    "car": {"footway", "path", "cycleway", "pedestrian", "steps", "bridleway", "busway"},
    "bicycle": {"motorway", "motorway_link", "footway", "pedestrian", "steps", "bridleway"},
    "foot": {"motorway", "motorway_link"},
}
UNBUILT = {"construction", "proposed", "abandoned", "razed"}
SOLID = {
    "car": {"bollard", "block", "chain", "cycle_barrier", "stile", "turnstile", "wall", "fence"},
    "bicycle": {"stile", "turnstile", "wall", "fence"},
    "foot": {"wall", "fence"},
}
ALLOWING = {"yes", "designated", "permissive", "official", "public", "discouraged", "dismount"}
LOCAL = {"destination", "delivery", "customers"}
# How far a stop may lie off its way, in ten-millionths of a degree.
ROUNDING = 3


class Step(NamedTuple):
    """From a node of a way to the next, or to the one before."""

    way: int
    tail: int
    head: int
    forward: bool


class HighwayCode:
    def __init__(self, streets: Streets, profile: str):
        self._streets, self._profile = streets, profile
        self._modes = MODES[profile]
        self._leaving: defaultdict[Point, list[Step]] = defaultdict(list)
        self._entering: defaultdict[Point, list[Step]] = defaultdict(list)
        for way, (_, nodes) in streets.ways.items():
            for a, b in pairwise(nodes):
                if a in streets.points and b in streets.points and a != b:
                    for step in Step(way, a, b, True), Step(way, b, a, False):
                        self._leaving[streets.points[step.tail]].append(step)
                        self._entering[streets.points[step.head]].append(step)
        self._open_to_all = self._through_roads()
        self._restrictions = defaultdict(list)  # By their `from` way.
        for relation in streets.restrictions:
            if kind := self._restriction_kind(relation.tags):
                for member, way, role in relation.members:
                    if (member, role) == ("w", "from"):
                        self._restrictions[way].append((kind, relation.members))

    def violations(self, line: Sequence[Sequence[float]]) -> list[str]:
        """Of one leg, given as longitudes and latitudes."""
        points = [(round(x * 1e7), round(y * 1e7)) for x, y in line]
        steps = []
        for tail, head in pairwise(points):
            if tail == head:
                continue
            # Ways may lie on top of each other. The route is given the benefit of that doubt.
            under = sorted(self._steps_under(tail, head), key=lambda one: bool(self._fault(one)))
            if not under:
                return [f"no way leads from {tail} to {head}"]
            steps.append(under[0])
        return [
            *filter(None, map(self._fault, steps)),
            *self._barriers_passed(steps),
            *self._short_cuts(steps),
            *self._banned_turns(steps),
        ]

    def _steps_under(self, tail: Point, head: Point) -> list[Step]:
        def holds(step: Step) -> bool:
            (x, y), (to_x, to_y) = (self._streets.points[end] for end in (step.tail, step.head))
            dx, dy = to_x - x, to_y - y
            slack = ROUNDING * math.hypot(dx, dy)
            along = [(px - x) * dx + (py - y) * dy for px, py in (tail, head)]
            return -slack <= along[0] < along[1] <= dx * dx + dy * dy + slack and all(
                abs((px - x) * dy - (py - y) * dx) <= slack for px, py in (tail, head)
            )

        exact = [
            step for step in self._leaving.get(tail, []) if step in self._entering.get(head, [])
        ]
        near = exact or [*self._leaving.get(tail, []), *self._entering.get(head, [])]
        if found := list(filter(holds, near)):
            return found
        return [step for steps in self._leaving.values() for step in steps if holds(step)]

    def _access(self, tags: Tags, suffix: str = "") -> tuple[str, set[str]]:
        for key in [*self._modes, "access"]:
            if (value := tags.get(key + suffix) or tags.get(key, "unknown")) != "unknown":
                return key, {part.strip() for part in value.split(";")}
        return "", set()

    def _way_access(self, step: Step) -> tuple[str, set[str]]:
        tags = self._streets.ways[step.way][0]
        return self._access(tags, ":forward" if step.forward else ":backward")

    def _is_local(self, step: Step) -> bool:
        values = self._way_access(step)[1]
        return bool(values & LOCAL) and not values & ALLOWING

    def _fault(self, step: Step) -> str:
        tags = self._streets.ways[step.way][0]
        key, values = self._way_access(step)
        if values and not values & (ALLOWING | LOCAL):
            return f"way {step.way} has {key}={';'.join(values)}"
        kind = tags.get("highway", tags.get("route"))
        if kind in UNBUILT or ("highway" not in tags and kind not in ("ferry", "shuttle_train")):
            return f"way {step.way} is no road"
        if kind in CLOSED_KINDS[self._profile] and key in ("", "access"):
            return f"way {step.way} is a {kind}"
        wrong = {"-1", "reversible"} if step.forward else {"yes", "true", "1", "reversible"}
        own = f"{self._modes[0]}:{'forward' if step.forward else 'backward'}"
        if self._one_way(tags) in wrong and tags.get(own) not in ALLOWING:
            return f"way {step.way} is one-way"
        return ""

    def _one_way(self, tags: Tags) -> str:
        for mode in self._modes:
            if value := tags.get(f"oneway:{mode}"):
                return value
        contraflow = any(
            value.startswith("opposite") or (key.endswith(":oneway") and value in ("-1", "no"))
            for key, value in tags.items()
            if key.startswith("cycleway")
        )
        if self._profile == "foot" or (self._profile == "bicycle" and contraflow):
            return "no"
        implied = tags.get("junction") == "roundabout" or tags.get("highway") == "motorway"
        return tags.get("oneway", "yes" if implied else "no")

    def _blocks(self, node: int) -> bool:
        tags = self._streets.node_tags.get(node, {})
        if "barrier" not in tags:
            return False
        if values := self._access(tags)[1]:
            return not values & (ALLOWING | LOCAL)
        return tags["barrier"] in SOLID[self._profile]

    def _barriers_passed(self, steps: list[Step]) -> Iterator[str]:
        for before, after in pairwise(steps):
            if self._blocks(before.head) and after.head != before.tail:
                yield f"node {before.head} is a barrier"

    def _through_roads(self) -> set[int]:
        """The nodes of the largest set that public streets join both ways."""
        arcs = [
            (step.tail, step.head)
            for steps in self._leaving.values()
            for step in steps
            if not (self._fault(step) or self._is_local(step) or self._blocks(step.head))
            and self._is_made_for_us(self._streets.ways[step.way][0])
        ]
        nodes = sorted({node for arc in arcs for node in arc})
        index = {node: i for i, node in enumerate(nodes)}
        ends = [index[tail] for tail, _ in arcs], [index[head] for _, head in arcs]
        graph = coo_array(([1] * len(arcs), ends), shape=(len(nodes), len(nodes)))
        parts = list(connected_components(graph, connection="strong")[1])
        largest = Counter(parts).most_common(1)[0][0]
        return {node for node, part in zip(nodes, parts, strict=True) if part == largest}

    def _is_made_for_us(self, tags: Tags) -> bool:
        """Nobody is made to take these in place of a local street, though they may be legal."""
        unfit = {"car": {"track"}, "bicycle": set(), "foot": {"cycleway", "bridleway"}}
        return tags.get("highway") not in unfit[self._profile] and tags.get("area") != "yes"

    def _short_cuts(self, steps: list[Step]) -> Iterator[str]:
        public = [
            i
            for i, step in enumerate(steps)
            if not self._is_local(step) and {step.tail, step.head} <= self._open_to_all
        ]
        between = steps[public[0] : public[-1]] if public else []
        for way in {step.way for step in between if self._is_local(step)}:
            yield f"way {way} is closed to through traffic"

    def _restriction_kind(self, tags: Tags) -> str:
        if set(tags.get("except", "").replace(" ", "").split(";")) & set(self._modes):
            return ""
        keys = [f"restriction:{mode}" for mode in self._modes]
        if self._profile != "foot" and tags["type"] in ["restriction", *keys]:
            keys.append("restriction")
        kind = next((tags[key] for key in keys if key in tags), "")
        return kind if kind.startswith(("no_", "only_")) and not kind.endswith("on_red") else ""

    def _banned_turns(self, steps: list[Step]) -> Iterator[str]:
        for i, step in enumerate(steps[:-1]):
            for kind, members in self._restrictions.get(step.way, []):
                to = {ref for member, ref, role in members if (member, role) == ("w", "to")}
                via = {ref for member, ref, role in members if (member, role) == ("w", "via")}
                if via:
                    after = next(
                        (j for j in range(i + 1, len(steps)) if steps[j].way not in via), 0
                    )
                    if not after or {one.way for one in steps[i + 1 : after]} != via:
                        continue
                elif ("n", step.head, "via") in members:
                    after = i + 1
                else:
                    continue
                taken = steps[after].way in to
                if taken and steps[after].way == step.way and not via:
                    taken = (steps[after].head == step.tail) == kind.endswith("u_turn")
                if kind.startswith("no_") == taken and self._can_be_obeyed(to, steps[after].tail):
                    yield f"{kind} from way {step.way}"

    def _can_be_obeyed(self, ways: set[int], node: int) -> bool:
        leaving = self._leaving[self._streets.points[node]]
        return any(step.way in ways and not self._fault(step) for step in leaving)
