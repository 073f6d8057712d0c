// The map: Leaflet pans and zooms, and we paint the streets and the route. It loads no tiles.

import type { Network } from "./api";
import { byId, create, setText } from "./page";
import { type Focus, paint } from "./painter";
import { extent, project, type Scene } from "./scene";
import { Sheet, worldSize } from "./sheet";
import { Streets } from "./streets";

const MARGIN = 36; // In pixels, like the next.
const REACH = 12; // How near a click must be to a stop.
const CLOSEST_FIT = 17;
const OPENSTREETMAP = "https://www.openstreetmap.org/copyright";

export class RouteMap {
  /** Gets each click that is not on a stop. */
  onPick?: (latitude: number, longitude: number) => void;

  private readonly map: L.Map;
  private readonly streets: Streets;
  private readonly route: Sheet;
  private readonly scale = L.control.scale({ imperial: false });
  private readonly label = L.tooltip({ direction: "top", offset: [0, -10], permanent: true });
  private scene?: Scene;
  private bounds?: Network["bounds"];
  private focus?: Focus;
  private follows = true; // Whether the view is still the one that fits the scene.
  private isFitting = false;

  constructor(private readonly element: HTMLElement) {
    this.map = L.map(element, {
      center: [0, 0],
      zoom: 1,
      minZoom: 0,
      maxZoom: 21,
      zoomSnap: 0,
      wheelPxPerZoomLevel: 30,
      // Leaflet's own attribution is HTML, and ours must stay text.
      attributionControl: false,
      zoomControl: false,
      zoomAnimation: false,
      doubleClickZoom: false,
      trackResize: false,
      tap: false,
    });
    this.streets = new Streets(this.map);
    this.route = new Sheet(this.map, "route", (surface) => {
      if (this.scene) paint(surface, this.scene, this.focus);
    });
    this.map.on("movestart", () => (this.follows &&= this.isFitting));
    this.map.on("click", ({ latlng }: L.LeafletMouseEvent) => this.click(latlng));
    new ResizeObserver(() => this.refit()).observe(element);
    byId("zoom-in").onclick = () => this.map.zoomIn();
    byId("zoom-out").onclick = () => this.map.zoomOut();
    byId("zoom-fit").onclick = () => this.follow();
    element.onkeydown = (event) => {
      if (event.key === "0" && !event.ctrlKey && !event.metaKey) this.follow();
    };
  }

  /** Draws the streets of `network` behind the scene. */
  show(scene?: Scene, network?: Pick<Network, "name" | "attribution" | "bounds">): void {
    [this.scene, this.bounds] = [scene, network?.bounds];
    this.setFocus();
    this.refit();
    if (scene?.geographic) this.scale.addTo(this.map);
    else this.scale.remove();
    const behind = scene?.geographic ? network : undefined;
    this.streets.show(behind?.name ?? "");
    this.element.classList.toggle("has-streets", !!behind);

    const credit = byId("credit").firstElementChild!;
    setText(credit, behind?.attribution ?? "");
    if (behind?.attribution.includes("OpenStreetMap")) credit.setAttribute("href", OPENSTREETMAP);
    else credit.removeAttribute("href");
  }

  /** From now on the view fits each scene, until the user moves it. */
  follow(): void {
    this.follows = true;
    this.refit();
  }

  stay(): void {
    this.follows = false;
  }

  /** Names a stop on the map, marks the leg to it, and brings it into view. */
  point(node: number, leg?: number): void {
    if (!this.scene || isNaN(this.scene.nodes.x[node])) return;
    this.setFocus({ node, leg });
    this.map.panInside(this.label.getLatLng()!, { padding: [2 * MARGIN, 2 * MARGIN] });
    this.element.scrollIntoView({ block: "nearest" });
  }

  redraw(): void {
    this.streets.redraw();
    this.route.redraw();
  }

  private setFocus(focus?: Focus): void {
    this.focus = focus;
    this.label.remove();
    this.route.redraw();
    if (!focus) return;
    const { nodes, name } = this.scene!;
    this.label.setLatLng(this.latLngOf(nodes.x[focus.node], nodes.y[focus.node]));
    this.label.setContent(create("span", "", name(focus.node))).addTo(this.map);
  }

  private click(at: L.LatLng): void {
    if (!this.scene) return;
    const { nodes, stops, skipped, faults, numbered } = this.scene;
    const size = worldSize(this.map);
    const { x, y } = this.map.project(at);
    let [nearest, reach] = [-1, REACH];
    for (const node of stops.concat(skipped, faults)) {
      const away = Math.hypot(nodes.x[node] * size - x, nodes.y[node] * size - y);
      if (away < reach) [nearest, reach] = [node, away];
    }
    const leg = numbered ? stops.indexOf(nearest) - 1 : undefined;
    this.setFocus(nearest < 0 ? undefined : { node: nearest, leg });
    const { lat, lng } = at.wrap();
    if (nearest < 0) this.onPick?.(Number(lat.toFixed(6)), Number(lng.toFixed(6)));
  }

  private refit(): void {
    this.isFitting = true;
    this.map.invalidateSize();
    const box = this.follows && this.element.clientHeight > 2 * MARGIN && this.boxOfAll();
    if (box)
      this.map.fitBounds(box, { padding: [MARGIN, MARGIN], maxZoom: CLOSEST_FIT, animate: false });
    this.isFitting = false;
  }

  /** Of the scene, or if that is empty of the network. */
  private boxOfAll(): L.LatLngBounds | undefined {
    const parts = this.scene ? [this.scene.nodes, this.scene.line] : [];
    if (this.bounds && parts.every(({ x }) => x.every(isNaN))) {
      const { west, south, east, north } = this.bounds;
      parts.push(project({ x: [west, east], y: [south, north], geographic: true }));
    }
    const edges = (axis: "x" | "y"): number[] =>
      extent(parts.flatMap((part) => extent(part[axis])).filter(isFinite));
    const [[left, right], [top, bottom]] = [edges("x"), edges("y")];
    if (left > right) return undefined;
    return L.latLngBounds(this.latLngOf(left, top), this.latLngOf(right, bottom));
  }

  private latLngOf(x: number, y: number): L.LatLng {
    return this.map.unproject(L.point(x, y).multiplyBy(worldSize(this.map)));
  }
}
