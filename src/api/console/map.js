// The plan on a map.

/** @import { Scene } from "./scene.js" */
import { settings } from "./api.js";
import { drawBackdrop } from "./backdrop.js";
import { html } from "./dom.js";
import { ALARM, INK, legend, stamp } from "./marks.js";
import { colourOf } from "./scene.js";
import { Viewport, distance, project } from "./viewport.js";

/** Pixels: between the arrows of a route, and how near a tap must be. */
const ARROW_SPACING = 110;
const REACH = 12;
const FADED = 0.16;

export class MapView {
  /** @type {Scene | null} */
  #scene = null;
  /** @type {Point[][]} */
  #lines = [];
  /** @type {{id: string, kind: Task["kind"], at: Point}[]} */
  #tasks = [];
  /** @type {Point | null} */
  #depot = null;
  #frame = 0;
  #canvas = html("canvas", { tabindex: 0, role: "img" });
  #view = new Viewport(
    this.#canvas,
    () => this.#redraw(),
    (at) => this.#scene?.choose(this.#choiceAt(at)),
  );
  #note = html("p", { class: "map-note" });

  constructor() {
    const control = (/** @type {string} */ sign, /** @type {string} */ label, /** @type {() => void} */ click) =>
      html("button", { type: "button", "aria-label": label, title: label, click }, sign);
    const controls = [
      control("+", "Zoom in", () => this.#view.zoom(1.5)),
      control("−", "Zoom out", () => this.#view.zoom(1 / 1.5)),
      control("Fit", "Show everything", () => ((this.#view.isMoved = false), this.#redraw())),
    ];
    const frame = html(
      "div",
      { class: "map-frame" },
      this.#canvas,
      html("div", { class: "map-controls" }, controls),
      this.#note,
    );
    this.element = html("section", { class: "card map" }, frame, legend());
    new ResizeObserver(() => this.#redraw()).observe(this.#canvas);
  }

  /** @param {Scene} scene */
  show(scene) {
    const onRoads = (/** @type {Stop} */ stop) => (stop.geometry ?? []).map(([lon, lat]) => ({ lon, lat }));
    this.#scene = scene;
    this.#depot = project(scene.problem.depot.location);
    this.#lines = scene.plan.routes.map(({ stops }) =>
      stops
        .flatMap((stop) => [...onRoads(stop), stop.location])
        .map(project)
        .filter((point) => point != null),
    );
    this.#tasks = [...scene.tasks].flatMap(([id, { kind, location }]) =>
      [project(location)].filter((at) => at != null).map((at) => ({ id, kind, at })),
    );
    const credit = scene.units.inMetres && settings.tile_url ? settings.tile_attribution : "";
    this.#note.textContent = this.#depot || this.#tasks.length ? credit : "This problem has no coordinates to draw.";
    scene.watch(() => {
      const { route, task } = scene.choice ?? {};
      const chosen =
        route != null
          ? `The route of ${scene.plan.routes[route].vehicle} is highlighted.`
          : task != null
            ? `Task ${task} is highlighted.`
            : "";
      this.#canvas.ariaLabel = `Map of ${scene.plan.routes.length} routes. ${chosen} Arrow keys move it; plus and minus zoom.`;
      this.#redraw();
    });
  }

  #redraw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#scene && this.#draw(this.#scene));
  }

  /** @param {Scene} scene */
  #draw(scene) {
    const [view, pen] = [this.#view, this.#canvas.getContext("2d")];
    const everything = [this.#depot ? [this.#depot] : [], this.#tasks.map(({ at }) => at), ...this.#lines].flat();
    if (!pen || !everything.length) return;
    view.measure();
    if (!view.isMoved) view.fit(everything);
    Object.assign(this.#canvas, { width: view.width * devicePixelRatio, height: view.height * devicePixelRatio });
    pen.scale(devicePixelRatio, devicePixelRatio);
    drawBackdrop(pen, view, scene.units.inMetres ? settings.tile_url : null);
    pen.lineJoin = pen.lineCap = "round";

    // Symbols shrink where there are many, until the user zooms in.
    const visible = this.#tasks.filter(({ at }) => this.#isVisible(view.toScreen(at)));
    const size = Math.max(0.5, Math.min(1.1, Math.sqrt((view.width * view.height) / (visible.length + 1)) / 45));
    for (const highlighted of [false, true]) {
      const [emphasis, opacity] = highlighted ? [Math.max(size, 1) * 1.15, 1] : [size, scene.choice ? FADED : 1];
      this.#lines.forEach(
        (_, route) => scene.highlights(route) === highlighted && this.#drawRoute(pen, scene, route, emphasis, opacity),
      );
      pen.globalAlpha = opacity;
      for (const task of visible) {
        const isChosen =
          scene.choice?.task === task.id || scene.visitsOf(task.id).some(({ route }) => scene.highlights(route));
        if (isChosen === highlighted) this.#drawTask(pen, scene, task, emphasis);
      }
    }
    if (this.#depot) stamp(pen, "depot", view.toScreen(this.#depot), INK, 1.6);
    const chosen = this.#tasks.find(({ id }) => id === scene.choice?.task);
    if (chosen) label(pen, chosen.id, view.toScreen(chosen.at));
  }

  /** @param {Point} pixel */
  #isVisible([x, y]) {
    return x > -REACH && y > -REACH && x < this.#view.width + REACH && y < this.#view.height + REACH;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Scene} scene
   * @param {number} route
   * @param {number} size
   * @param {number} opacity
   */
  #drawRoute(pen, scene, route, size, opacity) {
    const [line, colour] = [this.#lines[route].map((point) => this.#view.toScreen(point)), colourOf(route)];
    if (!line.length) return;
    Object.assign(pen, {
      strokeStyle: colour,
      lineWidth: 2.2 * size * size + 0.2,
      globalAlpha: opacity * Math.min(1, size * 0.85),
    });
    pen.beginPath();
    line.forEach(([x, y]) => pen.lineTo(x, y));
    pen.stroke();
    pen.globalAlpha = opacity;
    for (let next = 1, ahead = ARROW_SPACING / 3; next < line.length; next++) {
      const [[x, y], [toX, toY], length] = [line[next - 1], line[next], distance(line[next - 1], line[next])];
      for (; ahead < length; ahead += Math.max(ARROW_SPACING / size, length / 200)) {
        const at = /** @type {Point} */ ([x + ((toX - x) * ahead) / length, y + ((toY - y) * ahead) / length]);
        if (this.#isVisible(at)) stamp(pen, "arrow", at, colour, size * 1.15, Math.atan2(toY - y, toX - x));
      }
      ahead -= length;
    }
    stamp(pen, "origin", line[0], colour, size);
    if (scene.plan.routes[route].stops.at(-1)?.type === "destination")
      stamp(pen, "destination", line[line.length - 1], colour, size);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Scene} scene
   * @param {{id: string, kind: Task["kind"], at: Point}} task
   * @param {number} size
   */
  #drawTask(pen, scene, { id, kind, at }, size) {
    const [pixel, visits] = [this.#view.toScreen(at), scene.visitsOf(id)];
    const visit = visits.find(({ route }) => scene.highlights(route)) ?? visits[0];
    if (visits.length > 1) stamp(pen, "split", pixel, INK, size);
    if (visit) stamp(pen, kind, pixel, colourOf(visit.route), size);
    if (scene.unassigned.has(id)) stamp(pen, "unassigned", pixel, ALARM, Math.max(size, 0.8));
  }

  /**
   * @param {Point} pixel
   * @returns {Choice}
   */
  #choiceAt(pixel) {
    const toScreen = (/** @type {Point} */ point) => this.#view.toScreen(point);
    const task = nearest(this.#tasks.map(({ at }) => distance(toScreen(at), pixel)));
    if (task >= 0) return { task: this.#tasks[task].id };
    const route = nearest(this.#lines.map((line) => distanceToLine(pixel, line.map(toScreen))));
    return route < 0 ? null : { route };
  }
}

/** @param {number[]} distances Returns the position of the least, or -1 if none is within reach. */
const nearest = (distances) => distances.indexOf(distances.reduce((least, other) => Math.min(least, other), REACH));

/**
 * @param {Point} point
 * @param {Point[]} line
 */
function distanceToLine(point, line) {
  return line.slice(1).reduce((least, [toX, toY], before) => {
    const [x, y] = line[before];
    const along = Math.max(
      0,
      Math.min(1, ((point[0] - x) * (toX - x) + (point[1] - y) * (toY - y)) / ((toX - x) ** 2 + (toY - y) ** 2 || 1)),
    );
    return Math.min(least, distance(point, [x + along * (toX - x), y + along * (toY - y)]));
  }, Infinity);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {Point} at
 */
function label(pen, text, [x, y]) {
  stamp(pen, "split", [x, y], INK, 1.7);
  Object.assign(pen, {
    font: "600 13px system-ui, sans-serif",
    fillStyle: INK,
    textAlign: "center",
    textBaseline: "middle",
  });
  const width = Math.min(240, pen.measureText(text).width);
  pen.beginPath();
  pen.roundRect(x - width / 2 - 8, y - 42, width + 16, 24, 6);
  pen.fill();
  pen.fillStyle = "#fff";
  pen.fillText(text, x, y - 30, width);
}
