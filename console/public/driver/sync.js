// Sends the taps, in their order, and reads the route again.

/** @import { Logbook, Tap } from "./logbook.js" */
import { parseExactly } from "../lib/json.js";
import { ordersOf } from "../lib/stops.js";
import { goods, listed, sentence, stopName } from "../lib/words.js";

/** Milliseconds. */
const BETWEEN_LOOKS = 5000;
const PATIENCE = 15_000;
/** After these, the same request may yet succeed. */
const PASSING = [408, 429];
/** The service's codes for a link that no longer opens its route. */
const ENDINGS = ["link_invalid", "route_completed", "route_ended"];

/** @param {Cargo[] | undefined} cargo */
const cargoList = (cargo = []) => cargo.map((item) => `${item.task} (${goods(item)})`);

/**
 * What a driver must hear of, if the dispatcher has changed the stops ahead. Depot visits follow from the calls.
 * @param {DriverStop[]} before
 * @param {DriverStop[]} after
 */
function changeBetween(before, after) {
  const [known, present] = [before, after].map(
    (stops) => new Map(stops.filter(({ task }) => task != null).map((stop) => [stop.id, stop])),
  );
  const [awaited, ahead] = [known, present].map((calls) => [...calls.values()].filter(({ completed }) => !completed));
  const terms = (/** @type {DriverStop | undefined} */ stop) =>
    JSON.stringify([stop?.planned, stop?.location, stop?.windows, stop?.metadata]);
  /** @type {[string, DriverStop[]][]} */
  const groups = [
    ["New", ahead.filter(({ id }) => !known.has(id))],
    ["Taken off", awaited.filter(({ id }) => !present.has(id))],
    ["Changed", ahead.filter((stop) => known.has(stop.id) && terms(stop) !== terms(known.get(stop.id)))],
  ];
  const news = groups
    .filter(([, stops]) => stops.length > 0)
    .map(([what, stops]) => `${what}: ${listed(ordersOf(stops))}.`);
  /** @type {(stops: DriverStop[], others: DriverStop[]) => string} */
  const order = (stops, others) =>
    String(stops.map(({ id }) => id).filter((id) => others.some((other) => other.id === id)));
  if (order(awaited, ahead) !== order(ahead, awaited)) news.push("The stops are in a new order.");
  return news.length > 0 ? [`Your route has changed. ${news.join(" ")}`] : [];
}

/**
 * A loading that was reported late counts for the list as it is then.
 * @param {Tap} tap
 * @param {DriverRoute} route
 */
function unseenLoad({ verb, stop: seen }, route) {
  const recorded = cargoList(route.stops.find(({ id }) => id === seen.id)?.loaded);
  const unseen = recorded.filter((item) => !cargoList(seen.loaded).includes(item));
  if (verb !== "complete" || unseen.length === 0) return [];
  return [`The loading list changed meanwhile. If you do not have ${listed(unseen)} aboard, tell your dispatcher.`];
}

export class Sync {
  /** Whether the last request failed. */
  isCutOff = false;
  #token;
  #logbook;
  #wake = () => {};

  /**
   * @param {string} token
   * @param {Logbook} logbook
   */
  constructor(token, logbook) {
    this.#token = token;
    this.#logbook = logbook;
  }

  /**
   * @param {Tap["verb"]} verb
   * @param {DriverStop} stop
   * @param {Tap["handover"]} handover
   */
  tap(verb, stop, handover = {}) {
    const key = crypto.getRandomValues(new Uint32Array(4)).join("-");
    this.#logbook.update(({ taps }) => ({ taps: [...taps, { key, verb, stop, handover, at: Date.now() }] }));
    this.#wake();
  }

  /** @param {() => void} onChange Of `isCutOff`. */
  async run(onChange) {
    addEventListener("online", () => this.#wake());
    document.addEventListener("visibilitychange", () => this.#wake());
    for (;;) {
      const woken = new Promise((resolve) => (this.#wake = () => resolve(null)));
      this.isCutOff = await this.#catchUp().then(
        () => false,
        () => true,
      );
      onChange();
      // A completed route can be reopened, so even an ended link is tried again when the driver looks.
      const timer = this.#logbook.entries.ending ? 0 : setTimeout(this.#wake, BETWEEN_LOOKS);
      await woken;
      clearTimeout(timer);
    }
  }

  async #catchUp() {
    do {
      const [tap] = this.#logbook.entries.taps;
      const refusals = tap ? await this.#send(tap) : [];
      const answer = await this.#request("route");
      const ending = ENDINGS.includes(answer.code) ? answer.code : null;
      if (answer.code && !ending) throw new Error(answer.detail);
      // The tap leaves the logbook together with the route that lacks it, so that the page never steps back.
      this.#logbook.update(({ route, taps, notices }) => {
        const news = ending
          ? []
          : [
              ...changeBetween(route?.stops ?? answer.stops, answer.stops),
              ...(tap && !refusals.length ? unseenLoad(tap, answer) : []),
            ];
        return {
          route: ending ? null : answer,
          taps: taps.filter(({ key }) => key !== tap?.key),
          notices: [...new Set([...notices, ...refusals, ...news])],
          ending,
        };
      });
    } while (this.#logbook.entries.taps.length > 0);
  }

  /** @param {Tap} tap Returns why it was refused, if it was. */
  async #send({ key, verb, stop, handover, at }) {
    const age = Math.max(0, Math.floor((Date.now() - at) / 1000));
    const init = { method: "POST", body: JSON.stringify(handover) };
    const answer = await this.#request(`stops/${encodeURIComponent(stop.id)}/${verb}?age=${age}`, init, {
      "idempotency-key": key,
    });
    if (!answer.code) return [];
    const cause =
      answer.code === "stop_gone" ? "it had been taken off your route" : (answer.errors?.[0]?.message ?? answer.detail);
    return [
      `Your tap for “${stopName(stop)}” was not recorded. ${sentence(cause)} Tell your dispatcher if you were there.`,
    ];
  }

  /**
   * Returns the answer, or the details of a refusal. Throws where trying again may help.
   * @param {string} address
   * @param {RequestInit} init
   * @param {Record<string, string>} headers
   */
  async #request(address, init = {}, headers = {}) {
    const response = await fetch(`/v1/driver/${address}`, {
      ...init,
      headers: { ...headers, authorization: `Bearer ${this.#token}` },
      cache: "no-store",
      signal: AbortSignal.timeout(PATIENCE),
    });
    // A proxy's or a hotspot's page is no answer of ours.
    const body = parseExactly(await response.text());
    if (response.status >= 500 || PASSING.includes(response.status) || (!response.ok && !body.code))
      throw new Error(body.detail);
    return body;
  }
}
