// One row for each vehicle: when it is free, drives, waits, serves and calls at the depot, and how full it is.

/** @import { Scene } from "./scene.js" */
import { html, svg, swatch } from "./dom.js";
import { amount } from "./format.js";
import { colourOf } from "./scene.js";

const WIDTH = 1000;
/** A row's bands, from the top: the load, then what the vehicle does. */
const [LOAD_BOTTOM, LOAD_HEIGHT, BAND_TOP, BAND_HEIGHT, HEIGHT] = [17, 14, 19, 13, 35];
const CLOCK_STEPS = [1, 5, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => minutes * 60);

/** @param {Scene} scene */
export function timeline(scene) {
  const axis = new Axis(scene);
  /** @type {Map<string, number[]>} */
  const byVehicle = new Map();
  scene.plan.routes.forEach(({ vehicle }, route) => byVehicle.set(vehicle, [...(byVehicle.get(vehicle) ?? []), route]));
  const rows = [...byVehicle].map(([vehicle, routes]) => row(scene, axis, vehicle, routes));
  const list = html(
    "div",
    { class: "timeline-rows", "data-key": "timeline" },
    axis.ruler(),
    rows.map(({ element }) => element),
  );
  scene.watch(() => {
    list.classList.toggle("has-choice", scene.choice != null);
    const chosen = rows.filter(({ update }) => update())[0]?.element;
    const isHidden =
      chosen &&
      (chosen.offsetTop < list.scrollTop + 24 || chosen.offsetTop > list.scrollTop + list.clientHeight - HEIGHT);
    if (isHidden) list.scrollTop = chosen.offsetTop - list.clientHeight / 2;
  });
  const key = ["available", "driving", "waiting", "service", "depot", "load"].map((name) =>
    html("li", {}, html("i", { class: `key ${name}` }), name),
  );
  return html(
    "section",
    { class: "card timeline" },
    html("header", {}, html("h2", {}, "Timeline"), html("ul", { class: "legend" }, key)),
    list,
  );
}

class Axis {
  /** @param {Scene} scene */
  constructor({ plan, units, vehicles }) {
    this.units = units;
    const seconds = (/** @type {(Time | null | undefined)[]} */ times) =>
      times.filter((time) => time != null).map((time) => units.seconds(time));
    const driven = seconds(
      plan.routes.flatMap(({ stops }) => [stops[0].departure, stops.at(-1)?.departure ?? stops.at(-1)?.arrival]),
    );
    const spans = plan.routes.map((route) => vehicles.get(route.vehicle)?.availability[route.availability]);
    const all = [...driven, ...seconds(spans.flatMap((span) => [span?.earliest, span?.latest]))];
    // Idle time is shown, but may not squeeze the routes into a corner.
    const [first, last] = [Math.min(...driven), Math.max(...driven)];
    const slack = (last - first) / 2 || 1;
    this.start = Math.max(Math.min(...all), first - slack);
    this.length = Math.min(Math.max(...all), last + slack) - this.start || 1;
  }

  /** @param {Time} time */
  x(time) {
    return Math.max(0, Math.min(WIDTH, ((this.units.seconds(time) - this.start) / this.length) * WIDTH));
  }

  ticks() {
    const least = this.length / 10;
    const round = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(least)));
    const step =
      [...(this.units.isDated ? CLOCK_STEPS : []), ...round].find((candidate) => candidate >= least) ?? least;
    const first = Math.ceil((this.start + this.units.offset) / step) * step - this.units.offset;
    return Array.from(
      { length: Math.floor((this.start + this.length - first) / step) + 1 },
      (_, count) => first + count * step,
    );
  }

  ruler() {
    const labels = this.ticks().map((time) =>
      svg("text", { x: `${this.x(time) / 10}%`, y: 15 }, this.units.time(time)),
    );
    return html(
      "div",
      { class: "timeline-row ruler", "aria-hidden": "true" },
      html("span", {}, this.units.day(this.start)),
      svg("svg", {}, labels),
    );
  }
}

/**
 * @param {Scene} scene
 * @param {Axis} axis
 * @param {string} vehicle
 * @param {number[]} routes
 */
function row(scene, axis, vehicle, routes) {
  const free = (scene.vehicles.get(vehicle)?.availability ?? []).map(({ earliest, latest }) =>
    bar(axis, "available", earliest ?? 0, latest ?? Infinity, 1, HEIGHT - 2),
  );
  const grid = svg("path", {
    class: "grid",
    d: axis
      .ticks()
      .map((time) => `M${axis.x(time)} 0V${HEIGHT}`)
      .join(""),
  });
  const groups = routes.map((route) => routeShapes(scene, axis, route));
  // With several routes, each press goes on to the next.
  const click = () => scene.choose({ route: routes[routes.indexOf(scene.choice?.route ?? -1) + 1] ?? routes.at(-1) });
  const button = html(
    "button",
    { type: "button", title: vehicle, "data-key": `row ${vehicle}`, click },
    swatch(colourOf(routes[0])),
    html("span", {}, vehicle),
  );
  const track = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": "true" },
    free,
    grid,
    groups,
  );
  const element = html("div", { class: "timeline-row" }, button, track);
  const update = () => {
    const isChosen = routes.some((route) => scene.highlights(route));
    button.ariaPressed = String(isChosen);
    element.classList.toggle("chosen", isChosen);
    groups.forEach((group, position) => group.classList.toggle("chosen", scene.highlights(routes[position])));
    for (const block of track.querySelectorAll("[data-task]"))
      block.classList.toggle("chosen", block.getAttribute("data-task") === scene.choice?.task);
    return isChosen;
  };
  return { element, update };
}

/**
 * @param {Scene} scene
 * @param {Axis} axis
 * @param {number} route
 */
function routeShapes(scene, axis, route) {
  const { vehicle, stops } = scene.plan.routes[route];
  const capacity = scene.vehicles.get(vehicle)?.capacity ?? 0;
  const level = (/** @type {Stop} */ stop) => LOAD_BOTTOM - LOAD_HEIGHT * fullness(stop.load, capacity);
  const steps = stops.map((stop) => `H${axis.x(stop.departure ?? stop.arrival ?? 0)}V${level(stop)}`);
  const load = svg("path", {
    class: "load",
    d: `M${axis.x(stops[0].departure ?? 0)} ${LOAD_BOTTOM}${steps.join("")}V${LOAD_BOTTOM}Z`,
  });
  const shapes = stops.slice(1).map((stop, before) => {
    const { arrival = 0, start = arrival, departure } = stop;
    const block =
      departure != null &&
      bar(axis, stop.task == null ? "depot" : "service", start, departure, BAND_TOP, BAND_HEIGHT, 2);
    if (block)
      block.append(
        svg(
          "title",
          {},
          `${stop.type} ${stop.task ?? ""} at ${scene.units.time(start)}, leaving with ${amount(stop.load)}`,
        ),
      );
    if (block && stop.task != null) block.dataset.task = stop.task;
    const waiting = start !== arrival && bar(axis, "waiting", arrival, start, BAND_TOP + 3, BAND_HEIGHT - 6);
    return [
      bar(axis, "driving", stops[before].departure ?? 0, arrival, BAND_TOP + 5, BAND_HEIGHT - 10),
      waiting,
      block,
    ];
  });
  const click = (/** @type {Event} */ { target }) => {
    const task = target instanceof SVGElement ? target.dataset.task : undefined;
    scene.choose(task == null ? { route } : { task });
  };
  return svg("g", { class: "route", fill: colourOf(route), click }, load, shapes);
}

/**
 * @param {Axis} axis
 * @param {string} kind
 * @param {Time} from
 * @param {Time} to
 * @param {number} y
 * @param {number} height
 */
const bar = (axis, kind, from, to, y, height, narrowest = 0) =>
  svg("rect", { class: kind, x: axis.x(from), width: Math.max(narrowest, axis.x(to) - axis.x(from)), y, height });

/**
 * From 0 to 1, by the dimension that is fullest.
 * @param {Amount} load
 * @param {Amount} capacity
 */
function fullness(load, capacity) {
  const parts = (/** @type {Amount} */ value) => (typeof value === "number" ? { "": value } : value);
  return Math.min(
    1,
    Math.max(0, ...Object.entries(parts(load)).map(([name, part]) => part / parts(capacity)[name] || 0)),
  );
}
