// Which part of the world a canvas shows, and the mouse, touch and keyboard gestures that change it.

const MARGIN = 36;
const KEY_STEP = 60;

/**
 * Web Mercator from 0 to 1, as tiles have it; the plane as it is. Either way, y grows downwards.
 * @param {Place} place
 * @returns {Point | null}
 */
export function project({ x, y, lat, lon }) {
  if (lat == null || lon == null) return x == null || y == null ? null : [x, -y];
  return [
    (lon + 180) / 360,
    0.5 - Math.asinh(Math.tan((Math.max(-85, Math.min(85, lat)) * Math.PI) / 180)) / (2 * Math.PI),
  ];
}

export class Viewport {
  /** @type {Point} */
  centre = [0, 0];
  /** Pixels for one unit of the world. */
  scale = 1;
  width = 0;
  height = 0;
  /** Until the user moves it, it follows the plan and the size of the window. */
  isMoved = false;
  #fittedScale = 1;
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  #dragged = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} onChange
   * @param {(at: Point) => void} onTap
   */
  constructor(canvas, onChange, onTap) {
    this.canvas = canvas;
    this.onChange = onChange;
    canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), [event.offsetX, event.offsetY]);
      },
      { passive: false },
    );
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
      this.#dragged = 0;
    });
    canvas.addEventListener("pointermove", (event) => this.#drag(event.pointerId, [event.offsetX, event.offsetY]));
    canvas.addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    canvas.addEventListener("pointerup", (event) => {
      this.#pointers.delete(event.pointerId);
      if (this.#dragged < 5) onTap([event.offsetX, event.offsetY]);
    });
    canvas.addEventListener("keydown", (event) => this.#press(event));
  }

  /** @param {Point[]} points */
  fit(points) {
    const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
      points.reduce(
        ([least, most], point) => [Math.min(least, point[axis]), Math.max(most, point[axis])],
        [Infinity, -Infinity],
      ),
    );
    const scale = Math.min(
      (this.canvas.clientWidth - 2 * MARGIN) / (right - left),
      (this.canvas.clientHeight - 2 * MARGIN) / (bottom - top),
    );
    this.centre = [(left + right) / 2, (top + bottom) / 2];
    this.scale = this.#fittedScale = Number.isFinite(scale) && scale > 0 ? scale : 2 ** 22;
    this.isMoved = false;
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toScreen([x, y]) {
    return [(x - this.centre[0]) * this.scale + this.width / 2, (y - this.centre[1]) * this.scale + this.height / 2];
  }

  /** Reading the size forces a layout, so it is read once for each frame. */
  measure() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  /**
   * @param {number} factor
   * @param {Point} around The pixel that stays where it is.
   */
  zoom(factor, around = [this.width / 2, this.height / 2]) {
    const scale = Math.max(this.#fittedScale / 8, Math.min(this.#fittedScale * 2000, this.scale * factor));
    const slide = scale / this.scale - 1;
    this.scale = scale;
    this.pan((this.width / 2 - around[0]) * slide, (this.height / 2 - around[1]) * slide);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.centre = [this.centre[0] - right / this.scale, this.centre[1] - down / this.scale];
    this.isMoved = true;
    this.onChange();
  }

  /**
   * @param {number} pointer
   * @param {Point} to
   */
  #drag(pointer, to) {
    const from = this.#pointers.get(pointer);
    if (!from) return;
    const other = [...this.#pointers].find(([id]) => id !== pointer)?.[1];
    this.#pointers.set(pointer, to);
    this.#dragged += distance(from, to);
    if (other) this.zoom(distance(to, other) / (distance(from, other) || 1), other);
    else this.pan(to[0] - from[0], to[1] - from[1]);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      ArrowLeft: () => this.pan(KEY_STEP, 0),
      ArrowRight: () => this.pan(-KEY_STEP, 0),
      ArrowUp: () => this.pan(0, KEY_STEP),
      ArrowDown: () => this.pan(0, -KEY_STEP),
      "+": () => this.zoom(1.5),
      "=": () => this.zoom(1.5),
      "-": () => this.zoom(1 / 1.5),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
