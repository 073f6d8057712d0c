// A canvas that moves with a Leaflet map. During a gesture its last picture is only shifted and
// stretched, so a slow painter never makes the map stutter.

import type { Points } from "./scene";

const OVERHANG = 0.25; // How much is painted beyond each edge, as a share of the map's size.
const LEAST_STEP = 1.5; // In pixels.

export type Visit = (x: number, y: number, toX: number, toY: number) => void;

/** Where a painter paints. The work should follow the pixels, and not the points. */
export class Surface {
  constructor(
    readonly pen: CanvasRenderingContext2D,
    private readonly scale: number,
    private readonly corner: L.Point,
    private readonly size: L.Point,
  ) {}

  get area(): number {
    return this.size.x * this.size.y;
  }

  pixel({ x, y }: Points, i: number): [number, number] {
    return [x[i] * this.scale - this.corner.x, y[i] * this.scale - this.corner.y];
  }

  shows([x, y]: [number, number]): boolean {
    return !isNaN(x) && this.beyond(x, y) === 0;
  }

  /** Visits the pieces of a line that may be in sight. Steps too short to see are joined. */
  trace(line: Points, first: number, last: number, visit: Visit): void {
    let [x, y] = this.pixel(line, first);
    for (let i = first + 1; i <= last; ++i) {
      const toX = line.x[i] * this.scale - this.corner.x;
      const toY = line.y[i] * this.scale - this.corner.y;
      const step = Math.abs(toX - x) + Math.abs(toY - y);
      if (step === 0 || (i < last && step < LEAST_STEP)) continue;
      if (!(this.beyond(x, y) & this.beyond(toX, toY))) visit(x, y, toX, toY);
      x = toX;
      y = toY;
    }
  }

  /** One bit for each edge that the point is beyond. */
  private beyond(x: number, y: number): number {
    return +(x < 0) | (+(x > this.size.x) << 1) | (+(y < 0) << 2) | (+(y > this.size.y) << 3);
  }
}

/** Keeps labels from covering one another. */
export class Space {
  private readonly taken: [number, number, number, number][] = [];

  /** Takes the box around (x, y), unless it overlaps one that is taken. */
  claim(x: number, y: number, width: number, height: number): boolean {
    const isFree = this.taken.every(
      ([u, v, w, h]) => 2 * Math.abs(x - u) >= width + w || 2 * Math.abs(y - v) >= height + h,
    );
    if (isFree) this.taken.push([x, y, width, height]);
    return isFree;
  }
}

export class Sheet {
  private readonly canvas = document.createElement("canvas");
  private painted?: { corner: L.LatLng; zoom: number };
  private frame = 0;

  constructor(
    private readonly map: L.Map,
    id: string,
    private readonly paint: (surface: Surface) => void,
  ) {
    Object.assign(this.canvas, { id, className: "sheet" });
    map.getPanes().overlayPane.append(this.canvas);
    map.on("moveend resize", () => this.redraw());
    map.on("zoom viewreset", () => this.place());
  }

  redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      const { map, canvas } = this;
      const overhang = map.getSize().multiplyBy(OVERHANG).round();
      const size = map.getSize().add(overhang.multiplyBy(2));
      const corner = map.getPixelBounds().min!.subtract(overhang);
      canvas.width = Math.max(1, size.x * devicePixelRatio);
      canvas.height = Math.max(1, size.y * devicePixelRatio);
      Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
      this.painted = { corner: map.unproject(corner), zoom: map.getZoom() };
      this.place();
      const pen = canvas.getContext("2d", { willReadFrequently: true })!;
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.lineJoin = pen.lineCap = "round";
      Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
      this.paint(new Surface(pen, worldSize(map), corner, size));
    });
  }

  private place(): void {
    if (!this.painted) return;
    const { corner, zoom } = this.painted;
    const stretch = 2 ** (this.map.getZoom() - zoom);
    L.DomUtil.setTransform(this.canvas, this.map.latLngToLayerPoint(corner), stretch);
  }
}

/** The side of the scenes' plane, in pixels. */
export const worldSize = (map: L.Map): number => 256 * 2 ** map.getZoom();
