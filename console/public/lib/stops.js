// Where a route has got to.

import { counterpartOf, otherEndOf } from "./stowage.js";
import { seconds, timeOf } from "./units.js";

/** @param {LiveRoute} route */
export const isLive = ({ status }) => status === "planned" || status === "under_way";

/** @param {Stop} stop Leaving the origin need not be reported. */
export const isAhead = ({ completed, type }) => !completed && type !== "origin";

/** @param {Stop[]} stops */
export const nextStop = (stops) => stops.find(isAhead);

/**
 * Whether `stop` may be done now: it is the next, or a pickup, or a delivery whose goods are aboard.
 * The shares of a shipment are carried one after the other.
 * @param {Stop[]} stops
 * @param {Stop} stop
 */
export function canBeDone(stops, stop) {
  if (stop.completed) return false;
  if (stop === nextStop(stops)) return true;
  if (stop.type !== "pickup") return counterpartOf(stops, stop)?.completed === true;
  const firstAhead = stops.find(({ task, completed }) => task === stop.task && !completed);
  return stop === firstAhead || otherEndOf(stops, stop) == null;
}

/** @param {Route[]} routes */
export const callsOf = (routes) => routes.flatMap((route) => route.stops).filter((stop) => stop.task != null);

/** @param {Stop[]} calls The ids of their orders, each once. */
export const ordersOf = (calls) => [...new Set(calls.map(({ task }) => task ?? ""))];

/**
 * The breaks that come after the stop before `stop`, and before its service.
 * @param {Route} route
 * @param {Stop} stop
 */
export function breaksBefore({ stops, breaks = [] }, stop) {
  const stopAfter = (/** @type {TakenBreak} */ { start }) =>
    stops.find((other) => seconds(timeOf(other)) > seconds(start));
  return breaks.filter((taken) => stopAfter(taken) === stop);
}
