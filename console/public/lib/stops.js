// Where a route has got to.

import { seconds, timeOf } from "./units.js";

/** @param {LiveRoute} route */
export const isLive = ({ status }) => status === "planned" || status === "under_way";

/** @param {Stop[]} stops Leaving the origin need not be reported. */
export const nextStop = (stops) => stops.find((stop) => !stop.completed && stop.type !== "origin");

/**
 * Whether `stop` may be done now: it is the next, or a pickup, or a delivery whose goods are aboard.
 * @param {Stop[]} stops
 * @param {Stop} stop
 */
export function canBeDone(stops, stop) {
  if (stop.completed) return false;
  if (stop === nextStop(stops) || stop.type === "pickup") return true;
  const loading = stops.slice(0, stops.indexOf(stop)).findLast(({ type }) => type === "depot");
  return stop.type === "delivery" && loading?.completed === true;
}

/** @param {Route[]} routes */
export const callsOf = (routes) => routes.flatMap((route) => route.stops).filter((stop) => stop.task != null);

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
