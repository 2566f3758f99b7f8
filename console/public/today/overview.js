// The panel while nothing is chosen: first what needs the dispatcher, then the drivers.

/** @import { Shape } from "../scene/marks.js" */
/** @import { Lane } from "../scene/scene.js" */
/** @import { Day } from "./day.js" */
import { noteOf } from "../lib/notes.js";
import { endsOf, triesInWords } from "../lib/orders.js";
import { awaitsAnswer, callsOf, isLive, nextStop } from "../lib/stops.js";
import { html } from "../lib/ui.js";
import { timeOf } from "../lib/units.js";
import { allListed, facts } from "../lib/words.js";
import { Swatch } from "../parts/layout.js";
import { isUnfinished } from "../records/order-actions.js";
import { Icon } from "../scene/marks.js";
import { Group, Line } from "../scene/panel.js";
import { ifMovable } from "./drag.js";
import { RoadNews } from "./road-news.js";

/**
 * @param {Day} day
 * @param {Lane<LiveRoute>} lane
 */
function progressOf(day, { vehicle, routes, record }) {
  if (routes.length === 0) {
    const elsewhere = day.otherDepotsOf(vehicle);
    return facts(
      elsewhere.length > 0 && `busy for ${allListed(elsewhere)}`,
      day.isNoShow(vehicle) && "did not show up",
      record?.availability.length && `free ${day.units.spans(record.availability.slice(0, 1))}`,
    );
  }
  const calls = callsOf(routes);
  const done = `${calls.filter((call) => call.completed).length} of ${calls.length}`;
  const next = nextStop(routes.filter(isLive).flatMap((route) => route.stops));
  if (!next) return facts(done, routes.at(-1)?.status === "withdrawn" ? "dropped out" : "finished");
  if (routes.some(awaitsAnswer)) return facts(done, "no answer yet");
  if (next.overdue) return html`${done} · <span class="bad">overdue</span>`;
  return facts(done, `next ${day.units.time(timeOf(next))}`);
}

/**
 * @param {Day} day
 * @param {StoredTask} order
 */
function openInWords(day, order) {
  if (order.waiting) return html`<span class="bad">goods waiting</span>`;
  if (order.warnings?.length) return html`<span class="bad">has a warning</span>`;
  const windows = endsOf(order).find((end) => end.windows?.length)?.windows;
  const terms = day.units.spans(windows?.slice(0, 1)) || day.goods({ quantity: order.open });
  return facts(order.kind === "shipment" && order.kind, terms);
}

/** @param {{day: Day, choose: (choice: Choice) => void}} props */
export function Overview({ day, choose }) {
  /** @type {(order: StoredTask, shape: Shape, figure: Markup) => Markup} */
  const orderLine = (order, shape, figure) =>
    html`<${Line}
      key=${order.id}
      symbol=${html`<${Icon} shape=${shape} />`}
      name=${html`${order.id} <small class="muted">${noteOf(order, "name")}</small>`}
      figure=${figure}
      task=${isUnfinished(order) ? ifMovable(order.id) : undefined}
      onClick=${() => choose({ task: order.id })}
    />`;
  /** @param {StoredTask} order */
  const failedLine = (order) => orderLine(order, "unassigned", triesInWords(order));
  /** @param {StoredTask} order */
  const lateLine = (order) => orderLine(order, "late", day.visitsOf(order.id).at(-1)?.route.vehicle);
  /** @param {StoredTask} order */
  const openLine = (order) =>
    orderLine(order, day.unassigned.has(order.id) ? "unassigned" : "open", openInWords(day, order));
  /** @param {Lane<LiveRoute>} lane */
  const driverLine = (lane) =>
    html`<${Line}
      key=${lane.vehicle}
      symbol=${html`<${Swatch} colour=${lane.colour} />`}
      name=${lane.vehicle}
      figure=${progressOf(day, lane)}
      onClick=${() => choose({ vehicle: lane.vehicle })}
    />`;
  const failed = day.state.tasks.filter(({ status }) => status === "failed");

  return [
    html`<${RoadNews} day=${day} choose=${choose} />`,
    html`<${Group} title="Given up" items=${failed} line=${failedLine} />`,
    html`<${Group} title="Late" items=${day.lateOrders} line=${lateLine} />`,
    html`<${Group} title="Not on a route" items=${day.openOrders} line=${openLine} />`,
    html`<${Group} title="Drivers" items=${[...day.lanes.values()]} line=${driverLine} />`,
  ];
}
