// Draws a scene. The work follows the pixels, not the nodes: what is off the canvas or within a
// pixel of the last point is skipped.

import { themed } from "./page";
import type { Scene } from "./scene";

/** A point (x, y) of the scene lands on the pixel (x * scale + left, y * scale + top). */
export interface View {
  scale: number;
  left: number;
  top: number;
}

const SHADES = 48; // The route changes hue from its start to its end.
const MOST_DOTS = 30_000;
const MOST_MARKS = 600;
const MOST_NAMES = 60;
const LONGEST_NAME = 28;

export function paint(
  pen: CanvasRenderingContext2D,
  scene: Scene,
  view: View,
  width: number,
  height: number,
): void {
  const across = (node: number): number => scene.x[node] * view.scale + view.left;
  const down = (node: number): number => scene.y[node] * view.scale + view.top;
  // One bit for each edge of the canvas that the point is beyond.
  const beyond = (x: number, y: number): number =>
    +(x < 0) | (+(x > width) << 1) | (+(y < 0) << 2) | (+(y > height) << 3);
  const inSight = (node: number): boolean =>
    !isNaN(scene.x[node]) && beyond(across(node), down(node)) === 0;
  const lightness = themed("route-lightness");
  const shade = (share: number): string => `hsl(${190 + 150 * share} 78% ${lightness})`;

  function paintNodes(): void {
    const seen: number[] = [];
    for (let node = 0; node < scene.x.length; ++node) if (inSight(node)) seen.push(node);
    const step = Math.ceil(seen.length / MOST_DOTS);
    pen.fillStyle = themed("dots");
    for (let i = 0; i < seen.length; i += step)
      pen.fillRect(across(seen[i]) - 1, down(seen[i]) - 1, 2, 2);
  }

  function paintStretch(first: number, last: number): void {
    let [x, y] = [across(scene.line[first]), down(scene.line[first])];
    pen.beginPath();
    pen.moveTo(x, y);
    for (let i = first + 1; i <= last; ++i) {
      const nextX = across(scene.line[i]);
      const nextY = down(scene.line[i]);
      if (i < last && Math.abs(nextX - x) + Math.abs(nextY - y) < 1.5) continue;
      if (beyond(x, y) & beyond(nextX, nextY)) pen.moveTo(nextX, nextY);
      else pen.lineTo(nextX, nextY);
      x = nextX;
      y = nextY;
    }
    pen.stroke();
  }

  function paintMark(node: number, radius: number, fill: string, edge: string): void {
    pen.beginPath();
    pen.arc(across(node), down(node), radius, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineWidth: 1.5 });
    pen.fill();
    pen.stroke();
  }

  function paintName(node: number): void {
    const name = scene.name(node);
    const text = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
    pen.strokeText(text, across(node), down(node) - 11);
    pen.fillText(text, across(node), down(node) - 11);
  }

  const marks = scene.marks.filter(inSight);
  if (marks.length < MOST_DOTS && scene.marks.length < scene.x.length) paintNodes();
  pen.lineJoin = pen.lineCap = "round";
  // A line of one device pixel is drawn many times faster than a wider one.
  pen.lineWidth =
    marks.length > 10_000 ? 1 / devicePixelRatio : marks.length > MOST_MARKS ? 1.6 : 2.2;
  const arcs = scene.line.length - 1;
  const stretch = Math.ceil(arcs / SHADES);
  for (let first = 0; first < arcs; first += stretch) {
    pen.strokeStyle = shade(first / arcs);
    paintStretch(first, Math.min(first + stretch, arcs));
  }

  const [card, text, bad] = [themed("card"), themed("text"), themed("bad")];
  if (scene.isObstacle) for (const node of marks.slice(0, MOST_DOTS)) paintMark(node, 5, bad, card);
  else if (marks.length <= MOST_MARKS) for (const node of marks) paintMark(node, 3, card, text);
  if (scene.line.length > 0) paintMark(scene.line[0], 6.5, text, card);
  if (marks.length > MOST_NAMES) return;
  Object.assign(pen, { fillStyle: text, strokeStyle: card, lineWidth: 4, textAlign: "center" });
  pen.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  marks.forEach(paintName);
}
