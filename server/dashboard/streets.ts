// The streets of a network as the map's background, fetched for the part that is in view.

import * as api from "./api";
import { themed } from "./page";
import { type Points, project } from "./scene";
import { Sheet, Space, type Surface } from "./sheet";

const MARGIN = 0.3; // How much is fetched beyond each edge, as a share of the view.
// The widths in pixels at this zoom, by rank: from motorways, through ferries, to paths.
const WIDTHS = [9, 8.5, 8, 7.5, 7, 1, 6, 3.5, 2];
const WIDTHS_ZOOM = 16;
const LAST_MAIN_RANK = 4;
const NAMES_ZOOM = 14.5;
const NAME_LIFT = 11; // A name stands this many pixels beside its street, clear of the route.
const ONE_WAYS_ZOOM = 16;

interface Street extends api.StreetProperties {
  line: Points;
}

export class Streets {
  private readonly sheet: Sheet;
  private network = "";
  private streets: Street[] = [];
  private fetched?: { box: L.LatLngBounds; zoom: number; truncated: boolean };
  private fetching = new AbortController();

  constructor(private readonly map: L.Map) {
    this.sheet = new Sheet(map, "streets", (surface) => this.paint(surface));
    map.on("moveend", () => void this.fetch());
  }

  /** An empty name shows none. */
  show(network: string): void {
    if (network === this.network) return;
    this.fetching.abort();
    [this.network, this.streets, this.fetched] = [network, [], undefined];
    this.redraw();
    void this.fetch();
  }

  redraw(): void {
    this.sheet.redraw();
  }

  private async fetch(): Promise<void> {
    const [view, zoom] = [this.map.getBounds(), this.map.getZoom()];
    const has = this.fetched;
    this.fetching.abort();
    if (!this.network || (has?.box.contains(view) && !(has.truncated && zoom > has.zoom))) return;
    this.fetching = new AbortController();
    const box = view.pad(MARGIN);
    const edges = [box.getWest(), box.getSouth(), box.getEast(), box.getNorth()];
    const inRange = edges.map(
      (edge, i) => Math.sign(edge) * Math.min(Math.abs(edge), i % 2 ? 90 : 180),
    );
    // If this fails, the route is still of use, and the next move tries again.
    const answer = await api
      .fetchStreets(this.network, inRange, this.fetching.signal)
      .catch(() => undefined);
    if (!answer) return;
    this.fetched = { box, zoom, truncated: answer.truncated };
    this.streets = answer.features.map(({ properties, geometry: { coordinates } }) => {
      const [x, y] = [0, 1].map((axis) => coordinates.map((point) => point[axis]));
      return { ...properties, line: project({ x, y, geographic: true }) };
    });
    this.streets.sort((a, b) => a.rank - b.rank);
    this.redraw();
  }

  private paint(surface: Surface): void {
    const { pen } = surface;
    const zoom = this.map.getZoom();
    const growth = Math.min(3, 1.6 ** (zoom - WIDTHS_ZOOM));
    const paths = WIDTHS.map(() => new Path2D());
    for (const { line, rank } of this.streets) {
      const path = paths[Math.min(rank, paths.length - 1)];
      let [atX, atY] = [NaN, NaN];
      surface.trace(line, 0, line.x.length - 1, (x, y, toX, toY) => {
        if (x !== atX || y !== atY) path.moveTo(x, y);
        path.lineTo((atX = toX), (atY = toY));
      });
    }
    for (const isEdge of [true, false]) {
      for (let rank = paths.length - 1; rank >= 0; --rank) {
        const colour = isEdge ? "street-edge" : rank <= LAST_MAIN_RANK ? "main-street" : "street";
        pen.strokeStyle = themed(colour);
        pen.lineWidth = WIDTHS[rank] * growth + (isEdge ? Math.min(2, 4 * growth) : 0);
        pen.stroke(paths[rank]);
      }
    }
    if (zoom >= NAMES_ZOOM) this.label(surface, zoom >= ONE_WAYS_ZOOM);
  }

  /** Writes each name along a straight piece of its street, and marks one-way streets. */
  private label(surface: Surface, showsOneWays: boolean): void {
    const { pen } = surface;
    const [space, sameName] = [new Space(), new Map<string, Space>()];
    pen.font = `11px ${getComputedStyle(document.body).fontFamily}`;
    Object.assign(pen, { fillStyle: themed("muted"), strokeStyle: themed("land"), lineWidth: 2 });
    const write = (text: string, x: number, y: number, angle: number, lift = 0): void => {
      pen.save();
      pen.translate(x, y);
      pen.rotate(angle);
      pen.strokeText(text, 0, -lift);
      pen.fillText(text, 0, -lift);
      pen.restore();
    };
    for (const { line, name, oneway } of this.streets) {
      let piece = { x: 0, y: 0, length: 0, angle: 0 };
      surface.trace(line, 0, line.x.length - 1, (x, y, toX, toY) => {
        const length = Math.hypot(toX - x, toY - y);
        if (length > piece.length)
          piece = {
            x: (x + toX) / 2,
            y: (y + toY) / 2,
            length,
            angle: Math.atan2(toY - y, toX - x),
          };
      });
      const { x, y, length, angle } = piece;
      if (length < 20 || !surface.shows([x, y])) continue;
      const width = pen.measureText(name).width;
      const [across, down] = [Math.cos(angle), Math.sin(angle)].map(
        (share) => 12 + width * Math.abs(share),
      );
      if (!sameName.has(name)) sameName.set(name, new Space());
      const fits = name !== "" && 1.5 * length > width;
      if (fits && sameName.get(name)!.claim(x, y, 300, 300) && space.claim(x, y, across, down))
        write(name, x, y, Math.cos(angle) < 0 ? angle + Math.PI : angle, NAME_LIFT);
      else if (oneway && showsOneWays && space.claim(x, y, 16, 16)) write("→", x, y, angle);
    }
  }
}
