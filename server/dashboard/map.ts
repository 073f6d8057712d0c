// The canvas with the route: pan and zoom by mouse, touch and keyboard.
//
// A scene that is slow to paint is not painted during a gesture. Its last picture is moved instead,
// and painted afresh once the gesture rests.

import { paint, type View } from "./painter";
import type { Scene } from "./scene";

const MARGIN = 48;
const QUICK_PAINT = 8; // Milliseconds, like the next.
const REST = 150;
const KEY_STEP = 60;

export class RouteMap {
  private scene?: Scene;
  private view: View = { scale: 1, left: 0, top: 0 };
  private fitted = this.view;
  private follows = true; // Whether the view is still the one that fits the scene.
  private readonly picture = document.createElement("canvas");
  private pictureView = this.view;
  private paintTime = 0;
  private frame = 0;
  private resting?: number;
  private readonly pointers = new Map<number, PointerEvent>();

  constructor(private readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(() => this.redraw()).observe(canvas);
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels =
        event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      this.zoom(Math.exp(-pixels / 400), event.offsetX, event.offsetY);
    });
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, event);
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => this.pointers.delete(event.pointerId);
    canvas.onpointermove = (event) => this.drag(event);
    canvas.onkeydown = (event) => this.press(event);
  }

  show(scene?: Scene): void {
    this.scene = scene;
    this.follows ||= !scene;
    this.redraw();
  }

  fit(): void {
    this.follows = true;
    this.redraw();
  }

  zoom(factor: number, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2): void {
    const { scale, left, top } = this.view;
    const by =
      Math.min(Math.max(scale * factor, this.fitted.scale / 4), this.fitted.scale * 1e4) / scale;
    this.move({ scale: scale * by, left: x + (left - x) * by, top: y + (top - y) * by });
  }

  redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.resting === undefined) this.repaint();
      this.present();
    });
  }

  private pan(x: number, y: number): void {
    this.move({ ...this.view, left: this.view.left + x, top: this.view.top + y });
  }

  private move(view: View): void {
    this.view = view;
    this.follows = false;
    if (this.paintTime > QUICK_PAINT) {
      clearTimeout(this.resting);
      this.resting = setTimeout(() => {
        this.resting = undefined;
        this.redraw();
      }, REST);
    }
    this.redraw();
  }

  private drag(event: PointerEvent): void {
    const last = this.pointers.get(event.pointerId);
    if (!last) return;
    this.pointers.set(event.pointerId, event);
    const count = this.pointers.size;
    this.pan((event.clientX - last.clientX) / count, (event.clientY - last.clientY) / count);
    const other = [...this.pointers.values()].find((pointer) => pointer !== event);
    if (!other) return;
    const span = (to: PointerEvent): number =>
      Math.hypot(to.clientX - other.clientX, to.clientY - other.clientY) || 1;
    const { x, y } = this.canvas.getBoundingClientRect();
    this.zoom(
      span(event) / span(last),
      (event.clientX + other.clientX) / 2 - x,
      (event.clientY + other.clientY) / 2 - y,
    );
  }

  private press(event: KeyboardEvent): void {
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.pan(KEY_STEP, 0),
      ArrowRight: () => this.pan(-KEY_STEP, 0),
      ArrowUp: () => this.pan(0, KEY_STEP),
      ArrowDown: () => this.pan(0, -KEY_STEP),
      "+": () => this.zoom(1.5),
      "=": () => this.zoom(1.5),
      "-": () => this.zoom(1 / 1.5),
      "0": () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  private repaint(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const started = performance.now();
    for (const canvas of [this.canvas, this.picture]) {
      canvas.width = Math.max(1, width * devicePixelRatio);
      canvas.height = Math.max(1, height * devicePixelRatio);
    }
    if (!this.scene) return;
    this.fitted = viewOfAll(this.scene, width, height);
    if (this.follows) this.view = this.fitted;
    const pen = this.picture.getContext("2d", { willReadFrequently: true })!;
    pen.scale(devicePixelRatio, devicePixelRatio);
    paint(pen, this.scene, this.view, width, height);
    pen.getImageData(0, 0, 1, 1); // A canvas puts its work off, and this makes it finish.
    this.pictureView = this.view;
    this.paintTime = performance.now() - started;
  }

  private present(): void {
    const pen = this.canvas.getContext("2d")!;
    const { width, height } = this.canvas;
    const by = this.view.scale / this.pictureView.scale;
    const left = (this.view.left - this.pictureView.left * by) * devicePixelRatio;
    const top = (this.view.top - this.pictureView.top * by) * devicePixelRatio;
    pen.clearRect(0, 0, width, height);
    pen.drawImage(this.picture, left, top, width * by, height * by);
  }
}

function viewOfAll(scene: Scene, width: number, height: number): View {
  const [x, xSpan] = middleAndSpan(scene.x);
  const [y, ySpan] = middleAndSpan(scene.y);
  const tightest = Math.min(
    Math.max(1, width - 2 * MARGIN) / xSpan,
    Math.max(1, height - 2 * MARGIN) / ySpan,
  );
  const scale = isFinite(tightest) ? tightest : 1;
  return { scale, left: width / 2 - x * scale, top: height / 2 - y * scale };
}

function middleAndSpan(values: Float64Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return least <= most ? [(least + most) / 2, most - least] : [0, 0];
}
