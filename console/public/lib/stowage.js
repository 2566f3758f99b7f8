// Where the goods of a call get on and off. Which depot visit handles them is the service's rule, and is only read here,
// from `loaded` and `unloaded`. It does not say which calls are a pair, nor whose goods a stop's `load` is made of.

/** @import { Item } from "./cargo.js" */
import { isNothing, withGoods } from "./cargo.js";

/**
 * Where the goods of a delivery get on, or those of a pickup get off: at the other call of a shipment, or else at the
 * nearest depot visit that lists them.
 * @template {Stop} S
 * @param {S[]} stops
 * @param {S} call
 */
export function counterpartOf(stops, call) {
  if (call.task == null) return undefined;
  const isPickup = call.type === "pickup";
  const position = stops.indexOf(call);
  const nearestFirst = isPickup ? stops.slice(position + 1) : stops.slice(0, position).reverse();
  const isOfOrder = (/** @type {Stop | Cargo} */ { task }) => task === call.task;
  const otherCall = nearestFirst.find(isOfOrder);
  if (otherCall && otherCall.type !== call.type) return otherCall;
  return nearestFirst.find(({ loaded, unloaded }) => (isPickup ? unloaded : loaded)?.some(isOfOrder));
}

/**
 * For a call of a shipment: the other call for the same goods.
 * @template {Stop} S
 * @param {S[]} stops
 * @param {S} stop
 */
export function otherEndOf(stops, stop) {
  const other = counterpartOf(stops, stop);
  return other?.type === "depot" ? undefined : other;
}

/**
 * For a depot visit: what the vehicle comes with, and carries on to a later stop.
 * @param {Stop[]} stops
 * @param {Stop} visit
 */
export function keptAboard(stops, visit) {
  /** @type {Item[]} */
  let aboard = [];
  /** @type {(cargo: Partial<Item>[] | undefined, factor: number) => void} */
  const add = (cargo = [], factor) => {
    for (const item of cargo) aboard = withGoods(aboard, item.task ?? "", item, factor);
  };
  for (const stop of stops.slice(0, stops.indexOf(visit))) {
    add(stop.type === "delivery" ? [stop] : stop.unloaded, -1);
    add(stop.type === "pickup" ? [stop] : stop.loaded, 1);
  }
  add(visit.unloaded, -1);
  const later = stops.slice(stops.indexOf(visit) + 1);
  const awaited = new Set(
    later.flatMap((stop) => (stop.type === "delivery" ? [stop] : (stop.unloaded ?? [])).map(({ task }) => task)),
  );
  return aboard.filter((item) => awaited.has(item.task) && !isNothing(item));
}

/** @param {Stop} stop Whether it is a depot visit at which nothing gets on or off. */
export const isIdleVisit = ({ type, loaded, unloaded }) => type === "depot" && !loaded?.length && !unloaded?.length;
