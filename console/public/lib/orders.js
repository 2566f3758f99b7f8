// Where and when an order is called at: one place for depot goods, and two for a shipment.

import { closes } from "./units.js";

/** The depot of a stored order that any depot will do for. */
export const ANY_DEPOT = "*";

/**
 * @param {Task} order
 * @returns {(OrderEnd & {type: CallType})[]} In the order of their calls.
 */
export function endsOf({ kind, location, windows, service, setup, pickup, delivery }) {
  if (kind !== "shipment") return location ? [{ type: kind, location, windows, service, setup }] : [];
  if (!pickup || !delivery) return [];
  return [
    { ...pickup, type: "pickup" },
    { ...delivery, type: "delivery" },
  ];
}

/** @param {Task} order At all of its places. */
export const allWindows = (order) => endsOf(order).flatMap(({ windows }) => windows ?? []);

/**
 * @param {Place} one
 * @param {Place} other
 */
export const isSamePlace = (one, other) =>
  /** @type {const} */ (["index", "lat", "lon", "x", "y"]).every((axis) => one[axis] === other[axis]);

/**
 * Whether `stop` is a call at `end`. A pickup elsewhere fetches goods that were left waiting.
 * @param {{type: Stop["type"], location: Place}} stop
 * @param {{type: CallType, location: Place}} end
 */
export const isAt = (stop, end) =>
  stop.type === end.type && (end.type === "delivery" || isSamePlace(stop.location, end.location));

/**
 * @param {Task | undefined} order
 * @param {Stop} stop
 */
export const windowsAt = (order, stop) => (order && endsOf(order).find((end) => isAt(stop, end))?.windows) ?? [];

/** @param {Span[] | null | undefined} windows When the last of them closes. */
export const lastClosing = (windows) => (windows?.length ? Math.max(...windows.map(closes)) : Infinity);

/** @param {StoredTask | undefined} order When it expires. Goods that are stranded keep it open. */
export function deadlineOf(order) {
  const { waiting = [] } = order ?? {};
  if (!order || waiting.some(({ depot }) => depot == null)) return Infinity;
  const ahead = endsOf(order).filter(({ type }) => type === "delivery" || waiting.length === 0);
  return Math.min(...ahead.map(({ windows }) => lastClosing(windows)));
}

/**
 * @param {Task} order
 * @param {import("./units.js").Units} units
 */
export function windowsInWords(order, units) {
  const timed = endsOf(order).filter(({ windows }) => windows?.length);
  const named = (/** @type {CallType} */ type) => (order.kind === "shipment" ? `${type} ` : "");
  return timed.map(({ type, windows }) => named(type) + units.spans(windows)).join("; ");
}
