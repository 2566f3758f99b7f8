// What one driver's row of the timeline shows: free time, driving, waiting, breaks, stops, and how full the vehicle is.

/** @import { Axis } from "./axis.js" */
/** @import { Lane, Scene } from "./scene.js" */
import { outcomeOf } from "../lib/stop-facts.js";
import { classes, html } from "../lib/ui.js";
import { endOf, timeOf } from "../lib/units.js";
import { dimensions, facts, stopName } from "../lib/words.js";

/** Pixels from the top. The stops' blocks are placed by the style sheet, on the line of driving. */
const HEIGHT = 36;
const LOAD_BOTTOM = 16;
const LOAD_HEIGHT = 13;
const ROAD = 25;

/**
 * From 0 to 1, by the dimension that is fullest.
 * @param {Amount} load
 * @param {Amount} capacity
 */
function fullness(load, capacity) {
  const room = new Map(dimensions(capacity));
  return Math.min(1, Math.max(0, ...dimensions(load).map(([name, part]) => part / (room.get(name) ?? 0) || 0)));
}

/** @param {{axis: Axis, lane: Lane<Route>}} props */
export function Backdrop({ axis, lane }) {
  /** @type {(from: Time, to: Time, middle: number, height: number) => string} */
  const bar = (from, to, middle, height) =>
    `M${axis.x(from)} ${middle - height / 2}H${axis.x(to)}v${height}H${axis.x(from)}Z`;
  const level = (/** @type {Stop} */ stop) =>
    LOAD_BOTTOM - LOAD_HEIGHT * fullness(stop.load, lane.record?.capacity ?? 0);

  const free = lane.record?.availability.map((span) =>
    bar(span.earliest ?? 0, span.latest ?? Infinity, HEIGHT / 2, HEIGHT - 2),
  );
  const grid = axis.ticks.map((time) => `M${axis.x(time)} 0V${HEIGHT}`);
  const load = lane.routes.map(({ stops }) => {
    const steps = stops.map((stop) => `H${axis.x(endOf(stop))}V${level(stop)}`);
    return `M${axis.x(endOf(stops[0]))} ${LOAD_BOTTOM}${steps.join("")}V${LOAD_BOTTOM}Z`;
  });
  const driving = lane.routes.map(({ stops }) => bar(endOf(stops[0]), endOf(stops[stops.length - 1]), ROAD, 3));
  const waiting = lane.routes.flatMap(({ stops }) =>
    stops.map((stop) => bar(stop.arrival ?? 0, stop.start ?? stop.arrival ?? 0, ROAD, 7)),
  );
  const breaks = lane.routes.flatMap((route) => route.breaks ?? []).map(({ start, end }) => bar(start, end, ROAD, 11));
  const paths = Object.entries({ available: free ?? [], grid, load, driving, waiting, break: breaks });
  return html`<svg viewBox="0 0 100 ${HEIGHT}" preserveAspectRatio="none">
    ${paths.map(([name, parts]) => html`<path class=${name} d=${parts.join("")} />`)}
  </svg>`;
}

/** @param {{scene: Scene, axis: Axis, stop: Stop, isChosen: boolean, canDrag: boolean}} props */
export function Block({ scene, axis, stop, isChosen, canDrag }) {
  const left = axis.x(timeOf(stop));
  const isLate = scene.isLate(stop);
  const state = {
    depot: stop.task == null,
    done: stop.completed,
    short: stop.shortfall,
    late: isLate || stop.overdue,
    chosen: isChosen,
  };
  const title = facts(
    stopName(stop),
    scene.units.time(timeOf(stop)),
    stop.completed && outcomeOf(stop),
    isLate && "late",
    stop.overdue && "overdue",
  );
  return html`<i
    class="block ${classes(state)}"
    data-task=${stop.task}
    title=${title}
    draggable=${canDrag && stop.task != null && !stop.completed}
    style=${{ left: `${left}%`, width: `${axis.x(endOf(stop)) - left}%` }}
  />`;
}
