// Where the goods of a call get on and off, as the stops of its route tell it.

import { dimensions } from "./words.js";

/** Less than this is what rounding has left of nothing. */
const TRACE = 1e-6;

/** @type {(cargo: Cargo[] | undefined, call: Stop) => boolean} */
const lists = (cargo = [], call) => cargo.some(({ task }) => task === call.task);

/**
 * For a delivery: the pickup or the depot visit at which its goods get on.
 * @template {Stop} S
 * @param {S[]} stops
 * @param {S} stop
 */
export function boardingOf(stops, stop) {
  if (stop.type !== "delivery") return undefined;
  const before = stops.slice(0, stops.indexOf(stop));
  const lastCall = before.findLast(({ task }) => task === stop.task);
  return lastCall?.type === "pickup" ? lastCall : before.findLast(({ loaded }) => lists(loaded, stop));
}

/**
 * For a pickup: the delivery or the depot visit at which its goods get off.
 * @template {Stop} S
 * @param {S[]} stops
 * @param {S} stop
 */
export function alightingOf(stops, stop) {
  if (stop.type !== "pickup") return undefined;
  const after = stops.slice(stops.indexOf(stop) + 1);
  const nextCall = after.find(({ task }) => task === stop.task);
  return nextCall?.type === "delivery" ? nextCall : after.find(({ unloaded }) => lists(unloaded, stop));
}

/**
 * For a call of a shipment: the other call for the same goods.
 * @template {Stop} S
 * @param {S[]} stops
 * @param {S} stop
 */
export function otherEndOf(stops, stop) {
  const other = boardingOf(stops, stop) ?? alightingOf(stops, stop);
  return other?.type === "depot" ? undefined : other;
}

/**
 * For a depot visit: what the vehicle comes with, and carries on to a later stop.
 * @param {Stop[]} stops
 * @param {Stop} visit
 * @returns {Cargo[]}
 */
export function keptAboard(stops, visit) {
  /** @type {Map<string, Map<string, number>>} By order and dimension. */
  const aboard = new Map();
  /** @type {(cargo: {task?: string, quantity?: Amount}[] | undefined, sign: number) => void} */
  const add = (cargo = [], sign) => {
    for (const { task = "", quantity = 0 } of cargo) {
      const parts = aboard.get(task) ?? new Map();
      for (const [name, part] of dimensions(quantity)) parts.set(name, (parts.get(name) ?? 0) + sign * part);
      aboard.set(task, parts);
    }
  };
  for (const stop of stops.slice(0, stops.indexOf(visit))) {
    add(stop.type === "pickup" ? [stop] : stop.loaded, 1);
    add(stop.type === "delivery" ? [stop] : stop.unloaded, -1);
  }
  add(visit.unloaded, -1);
  const later = stops.slice(stops.indexOf(visit) + 1);
  const awaited = new Set(
    later.flatMap((stop) => (stop.type === "delivery" ? [stop] : (stop.unloaded ?? [])).map(({ task }) => task)),
  );
  return [...aboard].flatMap(([task, parts]) => {
    const left = [...parts].filter(([, part]) => part > TRACE);
    return awaited.has(task) && left.length > 0 ? [{ task, quantity: Object.fromEntries(left) }] : [];
  });
}
