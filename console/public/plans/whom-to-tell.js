// What a re-plan would change against the routes as they are now, by the person who has to hear of it.

/** @import { Day } from "../today/day.js" */
/** @import { PlanScene } from "./follow.js" */
import { noteOf } from "../lib/notes.js";
import { endsOf } from "../lib/orders.js";
import { callsOf } from "../lib/stops.js";
import { html } from "../lib/ui.js";
import { endOf, seconds, timeOf } from "../lib/units.js";
import { amount, listed } from "../lib/words.js";
import { Card, Table } from "../parts/layout.js";
import { Phone } from "../parts/notes.js";
import { useDay } from "../today/follow.js";

/** Seconds. A smaller shift is not worth a call. */
const LEAST_SHIFT = 900;
const SERVED = { pickup: "picked up", delivery: "delivered" };

/** @typedef {{id: string, record: {metadata?: unknown} | undefined, news: string[]}} Listener */

/**
 * @param {Day} day
 * @param {Time} before
 * @param {Time} after
 */
const hasShifted = (day, before, after) =>
  Math.abs(seconds(after) - seconds(before)) > (day.units.inSeconds ? LEAST_SHIFT : 0);

/**
 * @param {PlanScene} scene
 * @param {string} vehicle
 */
function workChanges({ plan, tasks }, vehicle) {
  const { added = [], moved = [], removed = [] } = plan.changes?.vehicles.find((own) => own.vehicle === vehicle) ?? {};
  const named = (/** @type {Change} */ { task, quantity }) => `${task} (${amount(quantity, tasks.get(task)?.unit)})`;
  /** @type {[string, string[]][]} */
  const groups = [
    [
      "Gets",
      [
        ...added.map(named),
        ...moved.filter(({ to }) => to === vehicle).map((change) => `${named(change)} from ${change.from}`),
      ],
    ],
    [
      "Loses",
      [
        ...removed.map(named),
        ...moved.filter(({ to }) => to !== vehicle).map((change) => `${named(change)} to ${change.to}`),
      ],
    ],
  ];
  return groups.filter(([, orders]) => orders.length > 0).map(([verb, orders]) => `${verb} ${listed(orders)}.`);
}

/**
 * @param {Day} day
 * @param {PlanScene} scene
 * @param {string} vehicle
 * @returns {Listener}
 */
function driverNews(day, scene, vehicle) {
  const live = day.liveRoutes.filter((route) => route.vehicle === vehicle);
  const planned = scene.lanes.get(vehicle)?.routes ?? [];
  const news = workChanges(scene, vehicle);
  const [before, after] = [live, planned].map((routes) => callsOf(routes).map((call) => call.task));
  const isResequenced =
    String(before.filter((task) => after.includes(task))) !== String(after.filter((task) => before.includes(task)));
  const [left, leaves] = [live, planned].map((routes) => routes[0] && endOf(routes[0].stops[0]));

  if (planned.length === 0) news.push("Is no longer needed.");
  else if (live.length === 0) news.push(`Has a new route, and sets off at ${day.units.time(leaves)}.`);
  else if (live[0].status === "planned" && hasShifted(day, left, leaves)) {
    news.push(`Sets off at ${day.units.time(leaves)}, not ${day.units.time(left)}.`);
  }
  if (isResequenced) news.push("Makes the stops in another order.");
  return { id: vehicle, record: day.lanes.get(vehicle)?.record, news };
}

/**
 * @param {Day} day
 * @param {PlanScene} scene
 * @param {StoredTask} order
 * @param {CallType} type Which of its ends.
 */
function newsOfEnd(day, scene, order, type) {
  const isOfEnd = (/** @type {{stop: Stop}} */ { stop }) => stop.type === type;
  const served = order.kind === "shipment" ? SERVED[type] : "served";
  const visits = day
    .visitsOf(order.id)
    .filter(isOfEnd)
    .filter(({ route }) => day.liveRoutes.includes(route));
  const made = visits.filter(({ stop }) => stop.completed).length;
  const times = (/** @type {{stop: Stop}[]} */ list) =>
    list.map(({ stop }) => timeOf(stop)).sort((a, b) => seconds(a) - seconds(b));
  const [expected] = times(visits.filter(({ stop }) => !stop.completed));
  const planned = times(scene.visitsOf(order.id).filter(isOfEnd)).at(made);
  if (expected == null) return [];
  if (planned == null) return scene.unassigned.has(order.id) ? [`Is no longer ${served}.`] : [];
  if (!hasShifted(day, expected, planned)) return [];
  return [`Is ${served} at ${day.units.time(planned)}, not ${day.units.time(expected)}.`];
}

/** @type {(day: Day, scene: PlanScene, order: StoredTask) => Listener} */
const customerNews = (day, scene, order) => ({
  id: order.id,
  record: order,
  news: endsOf(order).flatMap(({ type }) => newsOfEnd(day, scene, order, type)),
});

/** @param {{heading: string, listeners: Listener[]}} props */
function Listeners({ heading, listeners }) {
  const rows = listeners.map(({ id, record, news }) => ({
    key: id,
    cells: [
      html`<strong>${id}</strong> <span class="muted">${noteOf(record, "name")}</span>`,
      news.join(" "),
      html`<${Phone} phone=${noteOf(record, "phone")} />`,
    ],
  }));
  return (
    rows.length > 0 &&
    html`<div class="listeners"><${Table} headings=${[heading, "What changes", "Phone"]} rows=${rows} /></div>`
  );
}

/** @param {{depot: string, scene: PlanScene}} props */
export function WhomToTell({ depot, scene }) {
  const day = useDay(...(scene.depotIds.length > 0 ? scene.depotIds : [depot]));
  if (!day?.liveRoutes.length) return null;
  const vehicles = new Set([...day.liveRoutes, ...scene.routes].map(({ vehicle }) => vehicle));
  const hasNews = (/** @type {Listener} */ { news }) => news.length > 0;
  const drivers = [...vehicles].map((vehicle) => driverNews(day, scene, vehicle)).filter(hasNews);
  const customers = day.state.tasks.map((order) => customerNews(day, scene, order)).filter(hasNews);
  return html`<${Card} title="What would change, and whom to tell">
    <${Listeners} heading="Driver" listeners=${drivers} />
    <${Listeners} heading="Customer" listeners=${customers} />
    <p class="muted">
      ${
        drivers.length + customers.length > 0
          ? "Nothing has changed yet. Once you dispatch it, the drivers' pages follow by themselves."
          : "Nothing that a driver or a customer would notice."
      }
    </p>
  <//>`;
}
