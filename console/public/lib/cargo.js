// Sums of goods. A page does not know the size of each parcel, so some of a mixed lot of parcels has no quantity.

import { dimensions } from "./words.js";

/** @typedef {Partial<Goods>} Lot */
/** @typedef {Lot & {task: string}} Item One order's goods on a list. */

/** Less than this is what rounding has left of nothing. */
const TRACE = 1e-6;

/** @param {Lot} lot Without all else that a stop or an item has. */
export const lotOf = ({ quantity, parcels }) => (parcels?.length ? { quantity, parcels } : { quantity });

/** @param {Lot} lot */
export const isNothing = ({ quantity = 0, parcels = [] }) =>
  parcels.length === 0 && dimensions(quantity).every(([, part]) => part <= TRACE);

/**
 * By name, and never below nothing.
 * @param {[string, number][]} own
 * @param {[string, number][]} added
 * @param {number} factor
 */
function sums(own, added, factor) {
  const totals = new Map(own);
  for (const [name, part] of added) totals.set(name, (totals.get(name) ?? 0) + factor * part);
  return [...totals].filter(([, part]) => part > TRACE);
}

/** @type {(lot: Lot) => [string, number][]} */
const countsOf = ({ parcels = [] }) => parcels.map(({ id, count }) => [id, count]);

/** @type {(lot: Lot, other: Lot, factor?: number) => Lot} */
export function plus(lot, other, factor = 1) {
  const parcels = sums(countsOf(lot), countsOf(other), factor).map(([id, count]) => ({ id, count }));
  const isOfUnknownSize = [lot, other].some(({ quantity, parcels }) => quantity == null && parcels?.length);
  if (isOfUnknownSize) return parcels.length > 0 ? { parcels } : { quantity: 0 };
  const parts = Object.fromEntries(sums(dimensions(lot.quantity ?? 0), dimensions(other.quantity ?? 0), factor));
  return lotOf({ quantity: Object.keys(parts).some(Boolean) ? parts : (parts[""] ?? 0), parcels });
}

/** @type {(lot: Lot, other: Lot) => Lot} */
export const minus = (lot, other) => plus(lot, other, -1);

/** @type {(lot: Lot, other: Lot) => boolean} Parcels are compared by their counts. */
export function fitsIn(lot, other) {
  return lot.parcels?.length ? !minus(lot, other).parcels : isNothing(minus(lot, other));
}

/** @type {(lot: Lot, other: Lot) => boolean} */
export const isSameLot = (lot, other) => fitsIn(lot, other) && fitsIn(other, lot);

/** @type {(lot: Lot, other: Lot) => Lot} What they have in common. */
export const overlap = (lot, other) => (fitsIn(lot, other) ? lotOf(lot) : minus(lot, minus(lot, other)));

/** @type {(list: Item[] | undefined, task: string | undefined) => Lot} */
export const lotOn = (list, task) => lotOf(list?.find((item) => item.task === task) ?? {});

/**
 * The `list` with more of an order's goods, or with a `factor` of -1 with fewer.
 * @param {Item[] | undefined} list
 * @param {string} task
 * @param {Lot} lot
 */
export function withGoods(list = [], task, lot, factor = 1) {
  const item = { task, ...plus(lotOn(list, task), lot, factor) };
  const position = list.findIndex((other) => other.task === task);
  if (factor < 0 && isNothing(item)) return list.filter((other) => other.task !== task);
  return position < 0 ? [...list, item] : list.with(position, item);
}

/**
 * What `list` has beyond `other`.
 * @param {Item[] | undefined} list
 * @param {Item[] | undefined} other
 * @returns {Item[]}
 */
export const beyond = (list = [], other = []) =>
  list
    .filter((item) => !other.some((rival) => rival.task === item.task && fitsIn(item, rival)))
    .map((item) => ({ task: item.task, ...minus(item, lotOn(other, item.task)) }));
