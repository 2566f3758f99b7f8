// Keeps a day up to date: it is read again whenever the events feed has news of its depot.

import { allItems, get, keepTrying, path, pause, poll, untilNextWrite } from "../lib/api.js";
import { useWork } from "../lib/hooks.js";
import { useState } from "../lib/ui.js";
import { Day } from "./day.js";

/** The clock moves on, and a new order is no event, so the day is read this often in any case. */
const QUIET_SECONDS = 10;
/** In a flood of events, reading takes at most this share of the time. */
const READING_SHARE = 0.25;

/**
 * Returns once an event after `cursor` is about one of the depots, or it has been quiet, or `signal` is aborted.
 * @param {string[]} depots
 * @param {string} cursor
 * @param {AbortSignal} signal
 */
async function awaitNews(depots, cursor, signal) {
  const deadline = performance.now() + QUIET_SECONDS * 1000;
  try {
    while (performance.now() < deadline) {
      const wait = Math.ceil((deadline - performance.now()) / 1000);
      /** @type {{items: {data: {depot?: string, depots?: string[]}}[], next: string}} */
      const feed = await poll(path`/v1/events?after=${cursor}&limit=1000`, wait, signal);
      const concerned = feed.items.flatMap(({ data }) => data.depots ?? data.depot ?? []);
      if (feed.items.length === 0 || concerned.some((depot) => depots.includes(depot))) return;
      cursor = feed.next;
    }
  } catch {
    // Reading the day gives a new cursor, or tells of the outage.
    await pause(1000, signal);
  }
}

/** @type {(signal?: AbortSignal) => Promise<Depot[]>} */
export const storedDepots = (signal) => allItems("/v1/depots?", signal);

/**
 * The first day, with the routes and orders of the others.
 * @param {DayState[]} states
 * @returns {DayState}
 */
function joined(states) {
  /** @type {<R extends {id: string}>(records: R[]) => R[]} */
  const once = (records) => [...new Map(records.map((record) => [record.id, record])).values()];
  return {
    ...states[0],
    routes: once(states.flatMap(({ routes }) => routes)),
    to_tell: once(states.flatMap(({ to_tell: toTell }) => toTell)),
    tasks: once(states.flatMap(({ tasks }) => tasks)),
    vehicles: once(states.toReversed().flatMap(({ vehicles }) => vehicles)),
  };
}

/**
 * The day of one depot, or of several as one. Null until it has been read.
 * @param {string[]} depots
 */
export function useDay(...depots) {
  const [day, setDay] = useState(/** @type {{key: string, value: Day} | null} */ (null));
  const key = JSON.stringify(depots);
  useWork(
    (signal) => {
      /** @type {{job: DayState["job"], leftOut: Unassigned[]}} */
      let lastPlan = { job: null, leftOut: [] };
      return keepTrying(signal, async () => {
        const began = performance.now();
        const interruption = AbortSignal.any([signal, untilNextWrite()]);
        /** @type {DayState[]} */
        const states = [];
        for (const depot of depots) states.push(await get(path`/v1/depots/${depot}/day`, signal));
        const state = states.length > 1 ? joined(states) : states[0];
        if (state.job !== lastPlan.job) {
          const plan = state.job == null ? null : await get(path`/v1/jobs/${state.job}/plan`, signal);
          lastPlan = { job: state.job, leftOut: plan?.unassigned ?? [] };
        }
        setDay({ key, value: new Day(state, lastPlan.leftOut, await storedDepots(signal)) });
        await pause((performance.now() - began) / READING_SHARE, interruption);
        await awaitNews(depots, state.cursor, interruption);
      });
    },
    [key],
  );
  return day?.key === key ? day.value : null;
}

/**
 * The day of the same depot, as it stands now.
 * @param {Day} day
 * @param {AbortSignal} [signal]
 */
export const readAgain = async (day, signal) =>
  new Day(
    await get(path`/v1/depots/${day.depotId}/day`, signal),
    [...day.unassigned.values()],
    await storedDepots(signal),
  );

/**
 * The day that a dialog shows. It holds still under the user's hand, until `refresh` reads it again.
 * @param {Day} first
 */
export function useShownDay(first) {
  const [day, setDay] = useState(first);
  return { day, refresh: async () => setDay(await readAgain(day)) };
}
