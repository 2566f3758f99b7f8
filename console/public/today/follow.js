// Keeps a day up to date: it is read again whenever the events feed has news of its depot.

import { get, keepTrying, path, pause, untilNextWrite } from "../lib/api.js";
import { useWork } from "../lib/hooks.js";
import { useState } from "../lib/ui.js";
import { Day } from "./day.js";

/** The clock moves on, and a new order is no event, so the day is read this often in any case. */
const QUIET_SECONDS = 10;
/** In a flood of events, reading takes at most this share of the time. */
const READING_SHARE = 0.25;

/**
 * Returns once an event after `cursor` is about the depot, or it has been quiet, or `signal` is aborted.
 * @param {DayState} state
 * @param {AbortSignal} signal
 */
async function awaitNews({ depot, cursor }, signal) {
  const deadline = performance.now() + QUIET_SECONDS * 1000;
  try {
    while (performance.now() < deadline) {
      const wait = Math.ceil((deadline - performance.now()) / 1000);
      /** @type {{items: {data: {depot?: string}}[], next: string}} */
      const feed = await get(path`/v1/events?after=${cursor}&wait=${wait}&limit=1000`, signal);
      if (feed.items.length === 0 || feed.items.some(({ data }) => data.depot === depot.id)) return;
      cursor = feed.next;
    }
  } catch {
    // Reading the day gives a new cursor, or tells of the outage.
    await pause(1000, signal);
  }
}

/**
 * Null until it has been read.
 * @param {string} depot
 */
export function useDay(depot) {
  const [day, setDay] = useState(/** @type {Day | null} */ (null));
  useWork(
    (signal) => {
      /** @type {{job: string | null, leftOut: Unassigned[]}} */
      let lastPlan = { job: null, leftOut: [] };
      return keepTrying(signal, async () => {
        const began = performance.now();
        const interruption = AbortSignal.any([signal, untilNextWrite()]);
        /** @type {DayState} */
        const state = await get(path`/v1/depots/${depot}/day`, signal);
        if (state.job !== lastPlan.job) {
          const plan = state.job == null ? null : await get(path`/v1/jobs/${state.job}/plan`, signal);
          lastPlan = { job: state.job, leftOut: plan?.unassigned ?? [] };
        }
        setDay(new Day(state, lastPlan.leftOut));
        await pause((performance.now() - began) / READING_SHARE, interruption);
        await awaitNews(state, interruption);
      });
    },
    [depot],
  );
  return day?.depotId === depot ? day : null;
}
