// The two requests that a driver's link allows.

/** @import { Tap } from "./logbook.js" */
import { parseExactly } from "../lib/json.js";
import { handoverOf } from "./taps.js";

/** Milliseconds. */
const PATIENCE = 15_000;
/** The most taps that one request may have. */
const BATCH = 1000;
/** The service's codes for a link that no longer opens its route. */
const ENDINGS = ["link_invalid", "route_completed", "route_ended"];
/** The statuses of a request that is at fault itself, and so would fail again. */
const FAULTY = [400, 413, 422];

/**
 * Throws where trying again may help. A proxy's or a hotspot's page is no answer of ours.
 * @param {string} token
 * @param {string} address
 * @param {RequestInit} init
 */
async function request(token, address, init = {}) {
  const response = await fetch(`/v1/driver/${address}`, {
    ...init,
    headers: { authorization: `Bearer ${token}` },
    cache: "no-store",
    signal: AbortSignal.timeout(PATIENCE),
  });
  const body = parseExactly(await response.text());
  if (response.ok || ENDINGS.includes(body.code) || (body.code && FAULTY.includes(response.status))) return body;
  throw new Error(`the service answered ${response.status}`);
}

/**
 * @param {string} token
 * @returns {Promise<{route: DriverRoute, ending: null} | {route: null, ending: string}>}
 */
export async function readRoute(token) {
  const answer = await request(token, "route");
  if (ENDINGS.includes(answer.code)) return { route: null, ending: answer.code };
  if (!answer.stops) throw new Error("the answer is no route");
  return { route: answer, ending: null };
}

/** @param {Tap} tap Its age is right even if the phone's clock is not. */
function itemOf(tap) {
  const { key, verb, at, stop } = tap;
  const { id, type, task, depot } = stop;
  const age = Math.max(0, Math.floor((Date.now() - at) / 1000));
  return { key, stop: id, type, task, depot, age, ...(verb === "reopen" ? { reopen: true } : handoverOf(tap)) };
}

/**
 * Hands in taps, or asks what has become of them.
 * @param {string} token
 * @param {Tap[]} taps
 * @returns {Promise<[string, Tap["status"]][]>} The status of each, by its key.
 */
export async function handIn(token, taps) {
  if (taps.length <= BATCH) {
    const body = JSON.stringify({ items: taps.map(itemOf) });
    /** @type {{code?: string, items: {key: string, status: Tap["status"]}[]}} */
    const { code, items } = await request(token, "completions", { method: "POST", body });
    if (!code) return items.map(({ key, status }) => [key, status]);
    if (ENDINGS.includes(code) || taps.length === 1) return taps.map(({ key }) => [key, "refused"]);
  }
  // In halves, so that one faulty tap does not keep the others back.
  const middle = Math.ceil(taps.length / 2);
  return [...(await handIn(token, taps.slice(0, middle))), ...(await handIn(token, taps.slice(middle)))];
}
