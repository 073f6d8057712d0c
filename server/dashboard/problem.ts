// What the page needs to know of a problem, and the changes that it makes to one of places.

import type { Coordinates, Network, Problem, Rule } from "./api";

export const noPlaces = (): Problem => ({
  nodeCount: 0,
  labels: [],
  labelOffset: 0,
  open: false,
  places: [],
  rules: [],
});

export const nodeCount = (problem: Problem): number => problem.places.length || problem.nodeCount;

export const nodeName = (problem: Problem, node: number): string =>
  problem.places[node]?.name || (problem.labels[node] ?? String(node + problem.labelOffset));

/** Whether it is a list of places to visit, which can be changed here, and not a graph. */
export const isOfPlaces = (problem?: Problem): boolean =>
  !!problem && !problem.stops && (problem.places.length > 0 || problem.nodeCount === 0);

/** Of a problem of places. Absent if the search chooses it. */
export const startOf = ({ start, end, anyStart }: Problem): number | undefined =>
  start ?? (anyStart || end === 0 ? undefined : 0);

export const isOpen = (problem: Problem): boolean =>
  problem.open || (problem.end !== undefined && problem.end !== problem.start);

/** NaN for a place that only names a node. */
export function coordinatesOf({ coordinates, places }: Problem): Coordinates | undefined {
  if (coordinates?.x.length) return coordinates;
  if (!places.some((place) => (place.latitude ?? place.y) !== undefined)) return undefined;
  return {
    x: places.map((place) => place.longitude ?? place.x ?? NaN),
    y: places.map((place) => place.latitude ?? place.y ?? NaN),
    geographic: places.some((place) => place.latitude !== undefined),
  };
}

/** Each node's rules, joined into one. */
export function rulesByNode(problem: Problem): Map<number, Rule> {
  const joined = new Map<number, Rule>();
  for (const rule of problem.rules) {
    const earlier = joined.get(rule.node);
    joined.set(rule.node, {
      ...earlier,
      ...rule,
      after: [...(earlier?.after ?? []), ...rule.after],
    });
  }
  return joined;
}

/** Each node's address, if the user's table had a column for it. */
export function addressesOf({ attributes }: Problem): Map<number, string> {
  const column = attributes?.columns.find(({ name }) => /address|street/i.test(name));
  return new Map(column && attributes?.nodes.map((node, i) => [node, column.values[i]]));
}

/** Whether most of the places lie within the network. */
export function covers({ bounds }: Network, problem: Problem): boolean {
  if (!bounds) return false;
  const within = problem.places.filter(
    ({ longitude: x = NaN, latitude: y = NaN }) =>
      x >= bounds.west && x <= bounds.east && y >= bounds.south && y <= bounds.north,
  );
  return 2 * within.length > problem.places.length;
}

export function withPlace(problem: Problem, latitude: number, longitude: number): Problem {
  const names = new Set(problem.places.map((place) => place.name));
  let number = problem.places.length + 1;
  while (names.has(`Stop ${number}`)) ++number;
  const places = [...problem.places, { name: `Stop ${number}`, latitude, longitude }];
  return { ...changed(problem), places };
}

export const withStart = (problem: Problem, start: number): Problem => ({
  ...problem,
  start,
  anyStart: false,
  initialTour: [],
});

/** Every later place gets a lower number, wherever the problem names it. */
export function withoutPlace(problem: Problem, gone: number): Problem {
  const renumbered = (nodes: number[]): number[] =>
    nodes.filter((node) => node !== gone).map((node) => (node > gone ? node - 1 : node));
  const end = (node?: number): number | undefined =>
    node === undefined ? undefined : renumbered([node])[0];
  const { attributes } = problem;
  return {
    ...changed(problem),
    places: problem.places
      .map((place, node) => ({ ...place, name: nodeName(problem, node) }))
      .filter((_, node) => node !== gone),
    start: end(problem.start),
    end: end(problem.end),
    rules: problem.rules
      .filter((rule) => rule.node !== gone)
      .map((rule) => ({ ...rule, node: end(rule.node)!, after: renumbered(rule.after) })),
    attributes: attributes && {
      nodes: renumbered(attributes.nodes),
      columns: attributes.columns.map(({ name, values }) => ({
        name,
        values: values.filter((_, i) => attributes.nodes[i] !== gone),
      })),
    },
  };
}

/** Without what holds only for the places as they were. */
const changed = (problem: Problem): Problem => ({
  ...problem,
  nodeCount: 0,
  initialTour: [],
  coordinates: undefined,
});
