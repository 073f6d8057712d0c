// What the map shows, in plane coordinates with y downwards.

import type { Outline, Solution } from "./api";
import { nodeName } from "./wording";

const LARGEST_RING = 24;

export interface Scene {
  x: Float64Array; // By node. NaN for a node with no place.
  y: Float64Array;
  line: number[]; // The nodes that the route passes.
  marks: number[]; // The stops, or the nodes at fault.
  isObstacle: boolean;
  name: (node: number) => string;
}

export const hasPlaces = (outline: Outline): boolean => (outline.coordinates?.x.length ?? 0) > 0;

export function sceneOf(outline: Outline, solution?: Solution): Scene {
  const tour = solution?.tour ?? [];
  const marks = solution?.obstacle?.nodes ?? tour;
  const isOpen = outline.open || (outline.end !== undefined && outline.end !== outline.start);
  let line = isOpen || tour.length < 2 ? tour : [...tour, tour[0]];
  const x = new Float64Array(outline.nodeCount).fill(NaN);
  const y = x.slice();
  if (outline.coordinates && hasPlaces(outline)) {
    if (solution?.path.length) line = solution.path;
    const places = outline.coordinates;
    // Away from the equator a degree of longitude is shorter.
    const latitude = places.y.reduce((sum, value) => sum + value) / places.y.length;
    const squeeze = places.geographic ? Math.cos((latitude * Math.PI) / 180) : 1;
    places.x.forEach((value, node) => (x[node] = value * squeeze));
    places.y.forEach((value, node) => (y[node] = -value));
  } else {
    if (marks.length > LARGEST_RING) line = tour;
    marks.forEach((node, i) => ([x[node], y[node]] = diagramPlace(i, marks.length)));
  }
  return {
    x,
    y,
    line,
    marks,
    isObstacle: !!solution?.obstacle,
    name: (node) => nodeName(outline, node),
  };
}

/** With no coordinates, a short tour is a ring, and a long one winds down the page. */
function diagramPlace(position: number, count: number): [number, number] {
  const angle = (2 * Math.PI * position) / count;
  if (count <= LARGEST_RING) return [Math.sin(angle), -Math.cos(angle)];
  const width = Math.ceil(Math.sqrt(count));
  const row = Math.floor(position / width);
  return [row % 2 === 0 ? position % width : width - 1 - (position % width), row];
}
