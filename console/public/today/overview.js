// The panel while nothing is chosen: first what needs the dispatcher, then the drivers.

/** @import { Lane } from "../scene/scene.js" */
/** @import { Day } from "./day.js" */
import { noteOf } from "../lib/notes.js";
import { endsOf } from "../lib/orders.js";
import { callsOf, isLive, nextStop } from "../lib/stops.js";
import { html } from "../lib/ui.js";
import { timeOf } from "../lib/units.js";
import { facts, goods, number } from "../lib/words.js";
import { Swatch } from "../parts/layout.js";
import { Icon } from "../scene/marks.js";
import { Line, Lines } from "../scene/panel.js";

/** Seconds. A driver who reports a little late is not yet behind. */
const LEAST_DELAY = 600;

/** @param {Task} order */
export const orderName = (order) => html`${order.id} <small class="muted">${noteOf(order, "name")}</small>`;

/**
 * @param {Day} day
 * @param {Lane<LiveRoute>} lane
 */
function progressOf(day, { routes, record }) {
  if (routes.length === 0) return `free ${day.units.spans(record?.availability.slice(0, 1))}`;
  const calls = callsOf(routes);
  const done = `${calls.filter((call) => call.completed).length} of ${calls.length}`;
  const next = nextStop(routes.filter(isLive).flatMap((route) => route.stops));
  if (!next) return facts(done, routes.at(-1)?.status === "withdrawn" ? "dropped out" : "finished");
  const delay = day.delayAt(next);
  if (delay > LEAST_DELAY) return html`${done} · <span class="bad">${day.units.duration(delay)} behind</span>`;
  return facts(done, `next ${day.units.time(timeOf(next))}`);
}

/**
 * @param {Day} day
 * @param {StoredTask} order
 */
function openInWords(day, order) {
  if (order.waiting) return html`<span class="bad">goods waiting</span>`;
  const windows = endsOf(order).find((end) => end.windows?.length)?.windows;
  const terms = day.units.spans(windows?.slice(0, 1)) || goods({ quantity: order.open }, order.unit);
  return facts(order.kind === "shipment" && order.kind, terms);
}

/**
 * @template T
 * @param {{title: string, items: T[], line: (item: T) => Markup}} props
 */
const Group = ({ title, items, line }) =>
  items.length > 0 &&
  html`<section aria-label=${title}>
    <h4>${title} <span class="muted">${number(items.length)}</span></h4>
    <${Lines} items=${items} line=${line} />
  </section>`;

/** @param {{day: Day, choose: (choice: Choice) => void}} props */
export function Overview({ day, choose }) {
  /** @param {StoredTask} order */
  const lateLine = (order) =>
    html`<${Line}
      key=${order.id}
      symbol=${html`<${Icon} shape="late" />`}
      name=${orderName(order)}
      task=${order.id}
      figure=${day.visitsOf(order.id).at(-1)?.route.vehicle}
      onClick=${() => choose({ task: order.id })}
    />`;
  /** @param {StoredTask} order */
  const openLine = (order) =>
    html`<${Line}
      key=${order.id}
      symbol=${html`<${Icon} shape=${day.unassigned.has(order.id) ? "unassigned" : "open"} />`}
      name=${orderName(order)}
      figure=${openInWords(day, order)}
      task=${order.id}
      onClick=${() => choose({ task: order.id })}
    />`;
  /** @param {Lane<LiveRoute>} lane */
  const driverLine = (lane) =>
    html`<${Line}
      key=${lane.vehicle}
      symbol=${html`<${Swatch} colour=${lane.colour} />`}
      name=${lane.vehicle}
      figure=${progressOf(day, lane)}
      onClick=${() => choose({ vehicle: lane.vehicle })}
    />`;

  return [
    html`<${Group} title="Late" items=${day.lateOrders} line=${lateLine} />`,
    html`<${Group} title="Not on a route" items=${day.openOrders} line=${openLine} />`,
    html`<${Group} title="Drivers" items=${[...day.lanes.values()]} line=${driverLine} />`,
  ];
}
