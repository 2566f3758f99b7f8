// A driver's tap, in words.

/** @import { Day } from "./day.js" */
import { fitsIn } from "../lib/cargo.js";
import { html } from "../lib/ui.js";
import { STOP_VERBS, allListed } from "../lib/words.js";
import { Names } from "../parts/layout.js";

const DOUBTS = {
  old: "dated long before it came in",
  ahead: "dated in the future",
  too_fast: "sooner than the drive allows",
};

/** @param {HeldTap} tap "Deliver bakery", "Undo: Depot". */
export function tapName({ type, task, reopen }) {
  const stop = [type && STOP_VERBS[type], task].filter(Boolean).join(" ") || "A stop";
  return reopen ? `Undo: ${stop}` : stop;
}

/** @param {{day: Day, tap: HeldTap}} props The goods that it reports, if any. */
export function Reported({ day, tap }) {
  if (tap.failed) return "failed";
  if (tap.loaded?.length) return html`loaded <${Names} names=${day.cargoNames(tap.loaded)} />`;
  if (tap.loaded) return "loaded nothing";
  const handedOver = day.goods(tap);
  if (!handedOver) return null;
  if (!tap.planned || fitsIn(tap.planned, tap)) return handedOver;
  return `only ${handedOver} of ${day.goods(tap.planned)}`;
}

/**
 * "received 10:40, dated in the future". Empty unless there is a doubt.
 * @param {Day} day
 * @param {Pick<LiveStop, "received" | "doubts">} tap
 */
export function doubtsInWords({ units }, { received, doubts = [] }) {
  if (doubts.length === 0) return "";
  const reasons = allListed(doubts.map((doubt) => DOUBTS[doubt]));
  return received == null ? reasons : `received ${units.time(received)}, ${reasons}`;
}
