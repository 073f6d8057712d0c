// Draws a scene: the route with its arrows, and over it the stops with their numbers and names.

import { themed } from "./page";
import type { Points, Scene } from "./scene";
import { Space, type Surface, type Visit } from "./sheet";

const SHADES = 48; // The route changes hue from its start to its end.
// How many may be in sight before they are left out.
const MOST_DOTS = 30_000;
const MOST_STOPS = 600;
const LONGEST_NAME = 28;
// In pixels.
const ARROW_SPACING = 80;
const LANE = 2.5; // On streets the route keeps to one side, so that both directions can be seen.
const BADGE = 9;
const ROOM_PER_NAME = 200 * 200; // With less than this for each stop, names would hide the route.

export interface Focus {
  node: number;
  leg?: number;
}

export function paint(surface: Surface, scene: Scene, focus?: Focus): void {
  const seen = (node: number): boolean => surface.shows(surface.pixel(scene.nodes, node));
  const crowd = scene.stops.reduce((count, node) => count + Number(seen(node)), 0);
  const isGraph = scene.stops.length + scene.skipped.length < scene.nodes.x.length;
  if ((isGraph && crowd < MOST_DOTS) || (crowd > MOST_STOPS && !scene.numbered))
    paintNodes(surface, scene);
  paintRoute(surface, scene, crowd, focus?.leg);
  paintStops(surface, scene, crowd, focus?.node);
}

function paintNodes(surface: Surface, { nodes }: Scene): void {
  const seen: number[] = [];
  for (let node = 0; node < nodes.x.length; ++node)
    if (surface.shows(surface.pixel(nodes, node))) seen.push(node);
  surface.pen.fillStyle = themed("dots");
  for (let i = 0; i < seen.length; i += Math.ceil(seen.length / MOST_DOTS)) {
    const [x, y] = surface.pixel(nodes, seen[i]);
    surface.pen.fillRect(x - 1, y - 1, 2, 2);
  }
}

function paintRoute(surface: Surface, scene: Scene, crowd: number, leg?: number): void {
  const { pen } = surface;
  const lane = scene.legEnds.length > 0 && crowd <= MOST_STOPS ? LANE : 0;
  const lightness = themed("route-lightness");
  const trace: Surface["trace"] = (...stretch) =>
    lane > 0 ? traceLane(surface, ...stretch) : surface.trace(...stretch);
  const stroke = (first: number, last: number, colour: string, width: number): void => {
    let [atX, atY] = [NaN, NaN];
    pen.beginPath();
    trace(scene.line, first, last, (x, y, toX, toY) => {
      const gap = Math.abs(x - atX) + Math.abs(y - atY);
      if (!(gap <= 3 * lane)) pen.moveTo(x, y);
      else if (gap > 0) pen.lineTo(x, y);
      pen.lineTo((atX = toX), (atY = toY));
    });
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.stroke();
  };
  const pieces = scene.line.x.length - 1;
  const eachShade = (draw: (first: number, last: number, colour: string) => void): void => {
    const stretch = Math.ceil(pieces / SHADES);
    for (let first = 0; first < pieces; first += stretch) {
      const colour = `hsl(${215 + 105 * (first / pieces)} 78% ${lightness})`;
      draw(first, Math.min(first + stretch, pieces), colour);
    }
  };

  if (leg !== undefined && leg in scene.legEnds)
    stroke(scene.legEnds[leg - 1] ?? 0, scene.legEnds[leg], themed("highlight"), 14);
  // A line of one device pixel is drawn many times faster than a wider one.
  const width = crowd > 10_000 ? 1 / devicePixelRatio : crowd > MOST_STOPS ? 1.6 : 3;
  eachShade((first, last, colour) => stroke(first, last, colour, width));
  if (crowd > MOST_STOPS) return;

  let ahead = ARROW_SPACING / 2;
  Object.assign(pen, { strokeStyle: themed("card"), lineWidth: 1 });
  eachShade((first, last, colour) =>
    trace(scene.line, first, last, (x, y, toX, toY) => {
      const length = Math.hypot(toX - x, toY - y);
      const [dx, dy] = [(toX - x) / length, (toY - y) / length];
      pen.fillStyle = colour;
      // Far into a zoom, one piece may be millions of pixels long.
      for (; ahead < length; ahead += Math.max(ARROW_SPACING, length / 1000))
        paintArrow(surface, x + ahead * dx, y + ahead * dy, dx, dy);
      ahead -= length;
    }),
  );
}

/** As `Surface.trace`, but along the line's right side. */
function traceLane(
  surface: Surface,
  line: Points,
  first: number,
  last: number,
  visit: Visit,
): void {
  const pieces: { from: L.Point; to: L.Point; side: L.Point }[] = [];
  surface.trace(line, first, last, (x, y, toX, toY) => {
    const side = L.point(y - toY, toX - x).divideBy(Math.hypot(toX - x, toY - y));
    pieces.push({ from: L.point(x, y), to: L.point(toX, toY), side });
  });
  pieces.forEach(({ from, to, side }, i) => {
    // Two pieces meet where their lanes cross, unless the turn is too sharp for that.
    const shifted = (end: L.Point, other?: L.Point, otherSide = side): L.Point => {
      const cosine = side.x * otherSide.x + side.y * otherSide.y;
      const meets = other?.equals(end) && cosine > -0.5;
      return end.add((meets ? side.add(otherSide).divideBy(1 + cosine) : side).multiplyBy(LANE));
    };
    const start = shifted(from, pieces[i - 1]?.to, pieces[i - 1]?.side);
    const end = shifted(to, pieces[i + 1]?.from, pieces[i + 1]?.side);
    if (!start.equals(end)) visit(start.x, start.y, end.x, end.y);
  });
}

function paintArrow(surface: Surface, x: number, y: number, dx: number, dy: number): void {
  if (!surface.shows([x, y])) return;
  const { pen } = surface;
  pen.beginPath();
  pen.moveTo(x + 7 * dx, y + 7 * dy);
  pen.lineTo(x - 5 * dx + 5.5 * dy, y - 5 * dy - 5.5 * dx);
  pen.lineTo(x - 5 * dx - 5.5 * dy, y - 5 * dy + 5.5 * dx);
  pen.closePath();
  pen.fill();
  pen.stroke();
}

interface Mark {
  node: number;
  at: [number, number];
  text: string;
  fill: string;
  ink: string;
}

/** Those that matter more come first. */
function marksOf(surface: Surface, scene: Scene, crowd: number, focus?: number): Mark[] {
  const [card, text, accent, bad, wait] = ["card", "text", "accent", "bad", "wait"].map(themed);
  const marks = new Map<number, Mark>();
  const add = (node: number, label: string, fill: string, ink: string): void => {
    const at = surface.pixel(scene.nodes, node);
    if (surface.shows(at) && !marks.has(node))
      marks.set(node, { node, at, text: label, fill, ink });
  };
  for (const node of scene.faults.slice(0, MOST_DOTS)) add(node, "!", bad, card);
  for (const node of scene.skipped.slice(0, MOST_STOPS)) add(node, "–", wait, card);
  scene.stops.forEach((node, position) => {
    const label = scene.numbered ? String(position + 1) : "";
    if (position === 0) add(node, label || "S", text, card);
    else if (crowd > MOST_STOPS && node !== focus) return;
    else if (scene.numbered) add(node, label, card, text);
    else add(node, label, accent, card);
  });
  return [...marks.values()].sort((a, b) => Number(b.node === focus) - Number(a.node === focus));
}

function paintStops(surface: Surface, scene: Scene, crowd: number, focus?: number): void {
  const { pen } = surface;
  const family = getComputedStyle(document.body).fontFamily;
  const marks = marksOf(surface, scene, crowd, focus);
  const space = new Space();
  const pill = ({ at: [x, y], fill, ink }: Mark, radius: number, width = 0): void => {
    pen.beginPath();
    pen.arc(x - width / 2, y, radius, Math.PI / 2, -Math.PI / 2);
    pen.arc(x + width / 2, y, radius, -Math.PI / 2, Math.PI / 2);
    pen.closePath();
    Object.assign(pen, { fillStyle: fill, strokeStyle: ink, lineWidth: 1.25 });
    pen.fill();
    pen.stroke();
  };

  if (scene.given) {
    pen.beginPath();
    for (const { node, at } of marks) {
      pen.moveTo(...at);
      pen.lineTo(...surface.pixel(scene.given, node));
    }
    Object.assign(pen, { strokeStyle: themed("muted"), lineWidth: 1 });
    pen.stroke();
  }

  // A stop whose badge would hide another is a dot, until the map is zoomed in.
  const widthOf = (mark: Mark): number => 7 * Math.max(0, mark.text.length - 2);
  const badges = new Set(
    marks
      .slice(0, MOST_STOPS)
      .filter(
        (mark) => mark.text && space.claim(...mark.at, 1.7 * BADGE + widthOf(mark), 1.7 * BADGE),
      ),
  );
  for (const mark of marks) if (!badges.has(mark)) pill(mark, mark.text ? 3 : 5.5);
  pen.font = `650 10.5px ${family}`;
  for (const mark of [...badges].reverse()) {
    pill(mark, BADGE, widthOf(mark));
    pen.fillStyle = mark.ink;
    pen.fillText(mark.text, mark.at[0], mark.at[1] + 0.5);
  }

  if (Math.max(crowd, marks.length) * ROOM_PER_NAME > surface.area) return;
  for (const { at } of marks) space.claim(...at, BADGE, BADGE);
  pen.font = `12px ${family}`;
  Object.assign(pen, { fillStyle: themed("text"), strokeStyle: themed("card"), lineWidth: 4 });
  for (const { node, at } of marks) {
    const name = scene.name(node);
    const text = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
    const [x, y] = [at[0], at[1] - 2 * BADGE];
    if (node === focus || !space.claim(x, y, pen.measureText(text).width, 14)) continue;
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}
