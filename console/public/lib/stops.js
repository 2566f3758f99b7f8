// Where a route has got to.

import { counterpartOf, otherEndOf } from "./stowage.js";
import { seconds, timeOf } from "./units.js";

/** @param {Pick<LiveRoute, "status">} route */
export const isLive = ({ status }) => status === "planned" || status === "under_way";

/** @param {Pick<LiveRoute, "offer">} route Also if that is only an addition. */
export const awaitsAnswer = ({ offer }) => offer?.status === "pending";

/** @param {Pick<LiveRoute, "offer">} route Whether none of it has been accepted yet. */
export const isOnlyOffered = (route) => awaitsAnswer(route) && !route.offer?.addition;

/** @param {Pick<RouteTerms, "offer" | "cost">} route Without an addition that is pending. */
export const firmPay = ({ offer, cost = 0 }) => Math.round((cost - (offer?.addition?.cost ?? 0)) * 100) / 100;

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
