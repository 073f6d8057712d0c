// What the map shows. Its plane is Web Mercator's square, from 0 to 1, with y downwards. Points that
// are not on the Earth are fitted into a small square at its middle.

import type { Coordinates, Problem, Solution } from "./api";
import { coordinatesOf, isOpen, nodeCount, nodeName } from "./problem";

const LARGEST_RING = 24;
const PLANE_SIZE = 1 / 16;

export interface Points {
  x: Float64Array;
  y: Float64Array;
}

export interface Scene {
  nodes: Points; // NaN for a node with no place.
  given?: Points; // Where the places lay before they were moved to a street.
  geographic: boolean;
  line: Points; // The route.
  legEnds: number[]; // If the route follows streets, the point of `line` that ends each leg.
  stops: number[]; // In the route's order if `numbered`. The first is the start.
  numbered: boolean;
  skipped: number[];
  faults: number[];
  name: (node: number) => string;
}

export function project({ x, y, geographic }: Coordinates): Points {
  if (geographic) {
    return {
      x: Float64Array.from(x, (longitude) => longitude / 360 + 0.5),
      y: Float64Array.from(y, (latitude) => {
        const angle = (Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180;
        return 0.5 - Math.atanh(Math.sin(angle)) / (2 * Math.PI);
      }),
    };
  }
  const [[left, right], [bottom, top]] = [extent(x), extent(y)];
  const scale = PLANE_SIZE / (Math.max(right - left, top - bottom) || 1);
  return {
    x: Float64Array.from(x, (value) => 0.5 + (value - left) * scale),
    y: Float64Array.from(y, (value) => 0.5 - (value - bottom) * scale),
  };
}

/** The least and the greatest, but for NaN. */
export function extent(values: Iterable<number>): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** The stops before they have an order. Absent if there is nothing to draw. */
export function sceneOfPlan(problem: Problem, isOnMap: boolean): Scene | undefined {
  const coordinates = coordinatesOf(problem) ?? (isOnMap ? unplaced(problem, true) : undefined);
  if (!coordinates) return undefined;
  const listed = problem.stops?.nodes.length ? problem.stops.nodes : coordinates.x.map((_, i) => i);
  const start = problem.start ?? listed[0];
  const nodes = project(coordinates);
  return {
    nodes,
    geographic: coordinates.geographic,
    line: pick(nodes, []),
    legEnds: [],
    stops: listed.length > 0 ? [start, ...listed.filter((node) => node !== start)] : [],
    numbered: false,
    skipped: [],
    faults: [],
    name: (node) => nodeName(problem, node),
  };
}

export function sceneOf(problem: Problem, solution?: Solution): Scene | undefined {
  const plan = sceneOfPlan(problem, !!solution?.trip);
  if (!solution) return plan;
  const { tour, trip, skipped } = solution;
  const faults = solution.obstacle?.nodes ?? [];
  const scene = {
    ...(plan ?? diagram(problem, [...tour, ...skipped, ...faults])),
    faults,
    skipped,
  };
  if (tour.length === 0) return plan ? scene : { ...scene, stops: [] };
  Object.assign(scene, { stops: tour, numbered: true });

  if (trip) {
    const x = trip.waypoints.map((point) => point.longitude);
    const y = trip.waypoints.map((point) => point.latitude);
    const geographic = trip.line?.geographic ?? true;
    // On a plane, the stops and the line must be fitted as one.
    const all = project({
      x: x.concat(trip.line?.x ?? []),
      y: y.concat(trip.line?.y ?? []),
      geographic,
    });
    const part = (from: number, to?: number): Points => ({
      x: all.x.subarray(from, to),
      y: all.y.subarray(from, to),
    });
    return {
      ...scene,
      geographic,
      nodes: part(0, x.length),
      given: geographic ? scene.nodes : undefined,
      line: part(x.length),
      legEnds: trip.legs.map((leg) => leg.lastPoint),
    };
  }
  const isClosed = !isOpen(problem) && (plan || tour.length <= LARGEST_RING);
  const hasPath = plan && solution.path.length > 0 && problem.places.length === 0;
  const passed = hasPath ? solution.path : isClosed ? [...tour, tour[0]] : tour;
  return { ...scene, line: pick(scene.nodes, passed) };
}

/** With no coordinates, a few nodes stand in a ring, and many wind down the page. */
function diagram(problem: Problem, order: number[]): Scene {
  const coordinates = unplaced(problem, false);
  const width = Math.ceil(Math.sqrt(order.length));
  order.forEach((node, position) => {
    const angle = (2 * Math.PI * position) / order.length;
    const [row, column] = [Math.floor(position / width), position % width];
    [coordinates.x[node], coordinates.y[node]] =
      order.length <= LARGEST_RING
        ? [Math.sin(angle), Math.cos(angle)]
        : [row % 2 === 0 ? column : width - 1 - column, -row];
  });
  return sceneOfPlan({ ...problem, coordinates }, false)!;
}

function unplaced(problem: Problem, geographic: boolean): Coordinates {
  const none = (): number[] => Array<number>(nodeCount(problem)).fill(NaN);
  return { x: none(), y: none(), geographic };
}

function pick({ x, y }: Points, nodes: number[]): Points {
  const placed = nodes.filter((node) => !isNaN(x[node]));
  return {
    x: Float64Array.from(placed, (node) => x[node]),
    y: Float64Array.from(placed, (node) => y[node]),
  };
}
