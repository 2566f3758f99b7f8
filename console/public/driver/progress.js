// How a route moves on as a stop is reported, and back as that is undone: the service's rules, for a phone that cannot ask.

/** @import { Item, Lot } from "../lib/cargo.js" */
/** @import { Handover } from "./logbook.js" */
import { beyond, fitsIn, isNothing, lotOf, lotOn, minus, overlap, plus, withGoods } from "../lib/cargo.js";
import { counterpartOf, isIdleVisit } from "../lib/stowage.js";

/**
 * @typedef {object} Undo What it takes to reopen a stop, and the service does not send.
 * @property {string} after The id of the stop that it was planned after.
 * @property {{stop: PhoneStop, after: string}[]} cut The stops that it shrank or took off, as they were.
 * @property {string} [depot] Where the goods of a pickup were to go.
 */

/** @typedef {DriverStop & {isProvisional?: true, undo?: Undo}} PhoneStop A provisional visit is one that the phone has added. */

/** The stops of a route, which it changes in place. */
export class Progress {
  #depots;

  /** @param {{stops: PhoneStop[], depots?: {id: string, location: Place}[]}} route */
  constructor({ stops, depots = [] }) {
    this.stops = stops.map((stop) => ({ ...stop }));
    // A route that an earlier version of the page has saved names its depots only at their visits.
    const visits = stops.filter(({ type }) => type === "depot");
    this.#depots = [...depots, ...visits.map(({ depot, location }) => ({ id: depot, location }))];
  }

  /** The position of the first stop that is still to be made. */
  get turn() {
    return this.stops.findLastIndex((stop) => stop.completed || stop.type === "origin") + 1;
  }

  /**
   * @param {PhoneStop} stop
   * @param {Handover} handover With the goods stated.
   */
  complete(stop, handover) {
    const counterpart = counterpartOf(this.stops, stop);
    stop.undo = { after: this.#idBefore(stop), cut: [] };
    this.#put(stop, this.turn);
    stop.completed = true;
    if (stop.type === "depot") this.#load(stop, handover.loaded ?? []);
    if (stop.task == null) return;

    const planned = lotOf(stop);
    noteShortfall(stop, handover);
    const hasFailed = stop.shortfall != null && isNothing(stop);
    if (stop.type === "delivery") {
      if (stop.shortfall) this.#sendBack(stop, stop.shortfall, stop.returns_to);
    } else if (counterpart?.type === "delivery") {
      if (stop.shortfall) this.#cut(counterpart, lotOf(stop), stop);
    } else if (counterpart) {
      // A pickup that is made out of turn may get off at an earlier visit.
      stop.undo.depot = counterpart.depot;
      amend(counterpart, "unloaded", { task: stop.task, ...planned }, -1);
      if (!hasFailed) this.#sendBack(stop, lotOf(stop), counterpart.depot);
    }
  }

  /** @param {PhoneStop} stop The last one completed. */
  reopen(stop) {
    const { undo, shortfall, not_loaded: missing = [] } = stop;
    const counterpart = counterpartOf(this.stops, stop);
    this.#callBack(stop);
    for (const item of missing) amend(stop, "loaded", item);
    if (shortfall) setGoods(stop, stop.planned ?? plus(stop, shortfall));
    Object.assign(stop, { completed: false, shortfall: undefined, not_loaded: undefined, undo: undefined });

    const isPickup = stop.type === "pickup";
    if (isPickup && counterpart?.type === "delivery") setPlanned(counterpart, stop);
    if (undo) this.#putBack(stop, undo.after, this.turn);
    for (const cut of undo?.cut.toReversed() ?? []) this.#restore(cut, stop);
    const depot = undo?.depot ?? counterpart?.depot;
    if (isPickup && depot != null) this.#sendBack(stop, lotOf(stop), depot);
    this.#dropIdleVisits();
  }

  /**
   * What was not loaded is not delivered.
   * @param {PhoneStop} visit
   * @param {Item[]} loaded
   */
  #load(visit, loaded) {
    const missing = beyond(visit.loaded, loaded);
    if (missing.length === 0) return;
    const deliveries = this.stops.filter(
      (stop) => stop.type === "delivery" && counterpartOf(this.stops, stop) === visit,
    );
    for (const item of missing) {
      let left = lotOn(loaded, item.task);
      for (const call of deliveries.filter(({ task }) => task === item.task)) {
        const share = overlap(call, left);
        this.#cut(call, share, visit);
        left = minus(left, share);
      }
      amend(visit, "loaded", item, -1);
    }
    visit.not_loaded = /** @type {Cargo[]} */ (missing);
    this.#dropIdleVisits();
  }

  /**
   * Leaves a call ahead with a smaller share, or takes it off if that is nothing.
   * @param {PhoneStop} call
   * @param {Lot} share
   * @param {PhoneStop} cause
   */
  #cut(call, share, cause) {
    cause.undo?.cut.push({ stop: { ...call }, after: this.#idBefore(call) });
    if (isNothing(share)) return void this.stops.splice(this.stops.indexOf(call), 1);
    call.share_of ??= /** @type {Goods} */ (lotOf(call));
    setPlanned(call, share);
  }

  /** @type {(cut: Undo["cut"][number], cause: PhoneStop) => void} */
  #restore({ stop: call, after }, cause) {
    const shrunk = this.stops.find(({ id }) => id === call.id);
    if (!shrunk) return this.#putBack({ ...call }, after, this.stops.indexOf(cause) + 1);
    shrunk.share_of = call.share_of;
    setPlanned(shrunk, call);
  }

  /**
   * Goods that are aboard after `call` get off at the next visit to their depot, which is added if there is none.
   * @param {PhoneStop} call
   * @param {Lot} lot
   * @param {string | undefined} depot By default the route's own.
   */
  #sendBack(call, lot, depot = this.#depots[0]?.id) {
    const later = this.stops.slice(this.stops.indexOf(call));
    const planned = later.find((stop) => stop.type === "depot" && stop.depot === depot);
    amend(planned ?? this.#addWayBack(call, depot), "unloaded", { task: call.task ?? "", ...lot });
  }

  /** @param {PhoneStop} call Takes what it has sent back off the list of the visit where that was to get off. */
  #callBack(call) {
    const { task } = call;
    const sent = call.type === "pickup" ? lotOf(call) : call.shortfall;
    const visit = this.stops.slice(this.turn).find(({ unloaded }) => unloaded?.some((item) => item.task === task));
    if (task != null && sent && visit) amend(visit, "unloaded", { task, ...sent }, -1);
  }

  /** @type {(cause: PhoneStop, depot: string | undefined) => PhoneStop} */
  #addWayBack(cause, depot) {
    const location = this.#depots.find(({ id }) => id === depot)?.location ?? {};
    const blank = { load: 0, loaded: [], completed: false, late: false, overdue: false };
    /** @type {PhoneStop} */
    const visit = { ...blank, id: `return-${cause.id}`, type: "depot", depot, location, isProvisional: true };
    const hasDestination = this.stops.at(-1)?.type === "destination";
    this.#put(visit, this.stops.length - Number(hasDestination));
    return visit;
  }

  #dropIdleVisits() {
    this.stops = this.stops.filter((stop) => stop.completed || !isIdleVisit(stop));
  }

  /** @param {PhoneStop} stop */
  #idBefore(stop) {
    return this.stops[this.stops.indexOf(stop) - 1]?.id;
  }

  /** @type {(stop: PhoneStop, after: string, earliest: number) => void} */
  #putBack(stop, after, earliest) {
    const others = this.stops.filter((other) => other !== stop);
    const asPlanned = others.findIndex(({ id }) => id === after) + 1;
    this.#put(stop, Math.max(earliest, asPlanned));
  }

  /** @type {(stop: PhoneStop, position: number) => void} */
  #put(stop, position) {
    this.stops = this.stops.filter((other) => other !== stop).toSpliced(position, 0, stop);
  }
}

/** @type {(call: PhoneStop, handover: Handover) => void} */
function noteShortfall(call, handover) {
  if (!handover.failed && fitsIn(call, handover)) return;
  const real = handover.failed ? { quantity: 0 } : overlap(call, handover);
  call.shortfall = /** @type {Goods} */ (minus(call, real));
  setGoods(call, real);
}

/** @type {(call: PhoneStop, lot: Lot) => void} Both keys are set, so that nothing stays of what it had. */
function setGoods(call, { quantity, parcels }) {
  Object.assign(call, { quantity, parcels });
}

/** @type {(call: PhoneStop, lot: Lot) => void} */
function setPlanned(call, lot) {
  call.planned = /** @type {Goods} */ (lotOf(lot));
  setGoods(call, lot);
}

/** @type {(visit: PhoneStop, list: "loaded" | "unloaded", item: Item, factor?: 1 | -1) => void} */
function amend(visit, list, item, factor = 1) {
  visit[list] = /** @type {Cargo[]} */ (withGoods(visit[list], item.task, item, factor));
}
