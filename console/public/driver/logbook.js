// What the phone knows: the route as last heard of, and the taps that the service has not yet confirmed.
// It lives in the browser's storage, so that neither a reload nor a flat battery loses a tap.

import { parseExactly } from "../lib/json.js";
import { otherEndOf } from "../lib/stowage.js";
import { mishap } from "../lib/words.js";

const PREFIX = "sparehaul-route ";
/** Milliseconds after which the logbook of a link that was never opened again is thrown away. */
const KEPT_FOR = 7 * 86_400_000;

/**
 * @typedef {object} Tap
 * @property {string} key Its Idempotency-Key, which makes it count once however often it is sent.
 * @property {"complete" | "reopen"} verb
 * @property {DriverStop} stop As the driver saw it.
 * @property {Partial<Goods> & {failed?: true}} handover
 * @property {number} at Milliseconds, by the phone's clock.
 */

/**
 * @typedef {object} Entries
 * @property {DriverRoute | null} route
 * @property {Tap[]} taps The oldest first.
 * @property {string[]} notices Until the driver has dismissed them.
 * @property {string | null} ending The code with which the service has ended the link.
 * @property {number} savedAt
 */

export class Logbook {
  /** @type {Entries} Stands in where the browser has no storage to give. */
  #memory = { route: null, taps: [], notices: [], ending: null, savedAt: 0 };
  #isStored = true;
  #key;
  #onChange;

  /**
   * @param {string} token
   * @param {() => void} onChange
   */
  constructor(token, onChange) {
    this.#key = PREFIX + token;
    this.#onChange = onChange;
    addEventListener("storage", ({ key }) => key === this.#key && onChange());
    try {
      const isOld = (/** @type {string} */ key) => JSON.parse(localStorage[key]).savedAt < Date.now() - KEPT_FOR;
      for (const key of Object.keys(localStorage))
        if (key.startsWith(PREFIX) && isOld(key)) localStorage.removeItem(key);
    } catch {
      this.#isStored = false;
    }
  }

  /** @returns {Entries} Read anew each time, since the link may be open in a second tab. */
  get entries() {
    const stored = this.#isStored && localStorage.getItem(this.#key);
    return stored ? parseExactly(stored) : this.#memory;
  }

  /** @param {(entries: Entries) => Partial<Entries>} change */
  update(change) {
    const { entries } = this;
    this.#memory = { ...entries, ...change(entries), savedAt: Date.now() };
    try {
      localStorage.setItem(this.#key, JSON.stringify(this.#memory));
    } catch {
      this.#isStored = false;
    }
    this.#onChange();
  }
}

/**
 * The stops as the service will have them once it has the `taps`.
 * @param {DriverStop[]} stops
 * @param {Tap[]} taps
 */
export function afterTaps(stops, taps) {
  let result = stops;
  for (const { verb, stop: seen, handover } of taps) {
    const stop = result.find(({ id }) => id === seen.id);
    if (!stop || stop.completed === (verb === "complete")) continue;
    const others = result.filter((other) => other !== stop);
    const turn = others.findLastIndex((other) => other.completed || other.type === "origin") + 1;
    const tapped = { ...stop, completed: verb === "complete", ...goodsAfter(stop, verb, handover) };
    result = others.toSpliced(turn, 0, tapped);
  }
  const isNews = (/** @type {DriverStop} */ stop) => taps.some((tap) => tap.stop.id === stop.id);
  const shortPickups = result.filter((stop) => stop.type === "pickup" && stop.shortfall && isNews(stop));
  return shortPickups.reduce(afterShortPickup, result);
}

/**
 * A shipment's delivery hands over what was picked up, and is not made if that was nothing.
 * @param {DriverStop[]} stops
 * @param {DriverStop} pickup
 */
function afterShortPickup(stops, pickup) {
  const delivery = otherEndOf(stops, pickup);
  if (!delivery || delivery.completed) return stops;
  if (mishap(pickup) === "failed") return stops.filter((stop) => stop !== delivery);
  return stops.with(stops.indexOf(delivery), { ...delivery, quantity: pickup.quantity, parcels: pickup.parcels });
}

/**
 * Only as exact as the page needs: whether the call fell short, or what it was planned to hand over.
 * @param {DriverStop} stop
 * @param {Tap["verb"]} verb
 * @param {Tap["handover"]} handover
 * @returns {Partial<DriverStop>}
 */
function goodsAfter({ planned }, verb, { failed, quantity, parcels }) {
  if (verb === "reopen" || !planned) return { ...planned, shortfall: undefined };
  if (failed) return { quantity: 0, parcels: [], shortfall: planned };
  const isAll = JSON.stringify(parcels ?? quantity) === JSON.stringify(parcels ? planned.parcels : planned.quantity);
  return isAll ? {} : { ...(parcels ? { parcels } : { quantity }), shortfall: planned };
}
