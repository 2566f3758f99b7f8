// What a re-plan means to each driver and customer, against the routes and promises that it started from.

/** @import { Day } from "../today/day.js" */
/** @import { PlanScene } from "./follow.js" */
import { html } from "../lib/ui.js";
import { endOf, seconds, timeOf } from "../lib/units.js";
import { Names } from "../parts/layout.js";

/** Seconds. A driver need not hear of a smaller shift. */
const LEAST_SHIFT = 900;

/** @typedef {{id: string, record: {metadata?: unknown} | undefined, news: Markup[]}} Listener */

/** @param {{stops: {task?: string}[]}[]} routes Returns the order of each call. */
const calledAt = (routes) => routes.flatMap(({ stops }) => stops.flatMap(({ task }) => task ?? []));

/** The further lots of waiting goods have such ids, which only the plan knows. */
const FURTHER_LOT = /#\d+$/;

/**
 * The orders that have other drivers by now than the plan knew of.
 * @param {PlanScene} scene
 * @param {Day} day
 */
export function movedSince({ tasks, current }, day) {
  const known = current?.routes ?? [];
  const knownCalls = known.flatMap((route) => calledAt([route]).map((task) => ({ task, vehicle: route.vehicle })));
  const knownByTask = Map.groupBy(knownCalls, ({ task }) => task);
  const knownVehicles = new Set(known.map(({ vehicle }) => vehicle));

  /** @param {string} id */
  const hasMoved = (id) => {
    const had = knownByTask.get(id)?.map(({ vehicle }) => vehicle) ?? [];
    const has = day.vehiclesIn({ task: id });
    if (had.some((vehicle) => !has.has(vehicle))) return true;
    // A route that the plan does not cover may have had a share all along, unless that was given by hand.
    const wouldBeKnown = (/** @type {string} */ vehicle) =>
      knownVehicles.has(vehicle) || day.tasks.get(id)?.pinned_to === vehicle;
    const ahead = day.visitsOf(id).filter(({ stop }) => !stop.completed);
    return ahead.some(({ route }) => !had.includes(route.vehicle) && wouldBeKnown(route.vehicle));
  };
  return [...tasks.keys()].filter((id) => day.tasks.has(id) || !FURTHER_LOT.test(id)).filter(hasMoved);
}

/**
 * @param {PlanScene} scene
 * @param {string} vehicle
 * @param {string[]} skipped
 */
function workChanges(scene, vehicle, skipped) {
  const own = scene.plan.changes?.vehicles.find((changes) => changes.vehicle === vehicle);
  const { added = [], moved = [], removed = [] } = own ?? {};
  /** @type {[string, Change[]][]} */
  const groups = [
    ["Gets", [...added, ...moved.filter(({ to }) => to === vehicle)]],
    ["Loses", [...removed, ...moved.filter(({ to }) => to !== vehicle)]],
  ];
  /** @param {Change} change */
  const named = ({ task, quantity, from, to }) => {
    const share = scene.goods({ quantity });
    if (to == null) return `${task} (${share})`;
    return to === vehicle ? `${task} (${share}, from ${from})` : `${task} (${share}, to ${to})`;
  };
  return groups.flatMap(([verb, changes]) => {
    const names = changes.filter(({ task }) => !skipped.includes(task)).map(named);
    return names.length > 0 ? [html`${verb} <${Names} names=${names} />.`] : [];
  });
}

/**
 * @param {PlanScene} scene
 * @param {string} vehicle
 */
function routeChanges(scene, vehicle) {
  const { current, lanes, units } = scene;
  const given = current?.routes?.filter((route) => route.vehicle === vehicle) ?? [];
  const planned = lanes.get(vehicle)?.routes ?? [];
  if (planned.length === 0) return ["Has no route any more."];
  const leaves = endOf(planned[0].stops[0]);
  if (given.length === 0) return [`Has a new route, and sets off at ${units.time(leaves)}.`];

  const news = [];
  const left = given[0].stops[0]?.departure ?? leaves;
  if (Math.abs(seconds(leaves) - seconds(left)) > (units.inSeconds ? LEAST_SHIFT : 0)) {
    news.push(`Sets off at ${units.time(leaves)}, not ${units.time(left)}.`);
  }
  const keptBefore = calledAt(given).filter((task) => scene.vehiclesIn({ task }).has(vehicle));
  const keptAfter = calledAt(planned).filter((task) => keptBefore.includes(task));
  if (String(keptBefore) !== String(keptAfter)) news.push("Makes the stops in another order.");
  return news;
}

/**
 * Of the routes that the plan covers. Others stay as they are.
 * @param {PlanScene} scene
 * @param {string[]} skipped Orders of which the plan's word no longer holds.
 * @returns {Listener[]}
 */
export function driverNews(scene, skipped) {
  const routes = [...(scene.current?.routes ?? []), ...scene.routes];
  const touched = routes.filter((route) => calledAt([route]).some((task) => skipped.includes(task)));
  const isTouched = (/** @type {string} */ id) => touched.some(({ vehicle }) => vehicle === id);
  return [...new Set(routes.map(({ vehicle }) => vehicle))]
    .map((id) => ({
      id,
      record: scene.drivers.get(id),
      news: [...workChanges(scene, id, skipped), ...(isTouched(id) ? [] : routeChanges(scene, id))],
    }))
    .filter(({ news }) => news.length > 0);
}

/**
 * The first call that the plan was free to place, or else the one that the driver is heading for.
 * @param {PlanScene} scene
 * @param {string} task
 * @param {Stop["type"]} [type] Of a shipment: which end.
 */
function nextCall(scene, task, type) {
  const atEnd = scene.visitsOf(task).filter(({ stop }) => type == null || stop.type === type);
  const visits = atEnd.toSorted((a, b) => seconds(timeOf(a.stop)) - seconds(timeOf(b.stop)));
  const free = visits.find(({ route, stop }) => route.stops.indexOf(stop) >= (route.locked ?? 0));
  return (free ?? visits.at(-1))?.stop;
}

/**
 * Those whose promise the plan breaks, and those who had a promise or a route and are left out.
 * @param {PlanScene} scene
 * @param {string[]} skipped Orders of which the plan's word no longer holds.
 * @returns {Listener[]}
 */
export function customerNews(scene, skipped) {
  const { units, current, plan, tasks, unassigned } = scene;
  const promises = new Map(current?.promises?.map((promise) => [promise.task, promise]));
  const broken = new Set(plan.changes?.promises_broken);
  const removed = new Set(plan.changes?.vehicles.flatMap((changes) => changes.removed.map(({ task }) => task)));

  /** @param {string} id */
  const newsOf = (id) => {
    const promise = promises.get(id);
    const call = nextCall(scene, id, promise?.type);
    const rest = unassigned.get(id);
    const news = [];
    if (call && broken.has(id)) news.push(`Now at ${units.time(timeOf(call))}`);
    if (rest && (promise || removed.has(id)))
      news.push(call ? `${scene.goods(rest)} of it is left out` : "Is left out");
    if (news.length === 0) return [];
    if (promise) news.push(`was promised ${units.span(promise)}`);
    return [`${news.join("; ")}.`];
  };
  return [...tasks]
    .filter(([id]) => !skipped.includes(id))
    .map(([id, record]) => ({ id, record, news: newsOf(id) }))
    .filter(({ news }) => news.length > 0);
}
