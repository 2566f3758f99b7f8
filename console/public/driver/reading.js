// What the logbook becomes when the service has answered a look at the route.

/** @import { Entries, PhoneRoute, Tap } from "./logbook.js" */
/** @import { News, Notice } from "./news.js" */
import { nextStop } from "../lib/stops.js";
import { DISMISSED, newsBetween } from "./news.js";
import { afterTaps, standing, tapsOn } from "./taps.js";
import { tapInWords } from "./wording.js";

/**
 * @param {Entries} entries
 * @param {{route: DriverRoute | null, ending: string | null}} answer
 * @param {{token: string, taps: Tap[], spent: Tap[]}} of All taps on the phone, and those that were settled before the look.
 * @returns {Partial<Entries>}
 */
export function afterReading(entries, { route: read, ending }, { token, taps, spent }) {
  const { route: saved } = entries;
  const isSpent = (/** @type {Tap} */ tap) => spent.some(({ key }) => key === tap.key);
  /** @type {(route: PhoneRoute, some: Tap[]) => PhoneRoute} */
  const after = (route, some) => ({ ...route, stops: afterTaps(route, tapsOn(some, route, token)).stops });
  const recorded = saved && after(saved, spent);
  const route = read ? withUndos(read, recorded) : keptAtEnd(recorded, ending);

  /** @type {News[]} */
  const news = standing(taps)
    .filter((tap) => isSpent(tap) && tap.status === "dismissed")
    .map((tap) => ({ topic: tap.key, heading: DISMISSED, text: `“${tapInWords(tap, saved?.unit)}”` }));
  if (saved && read) {
    const pending = taps.filter((tap) => !isSpent(tap));
    const ownRevisions = tapsOn(taps, saved, token).filter(({ status }) => status !== "held").length;
    news.push(...newsBetween(after(saved, taps), after(read, pending), ownRevisions));
  } else if (read && entries.ending) {
    news.push({ topic: "route", text: "You have more to do." });
  }

  const isSameRoute = read != null && (saved?.id ?? read.id) === read.id;
  const stillTrue = entries.notices.filter(({ heading }) => isSameRoute || heading === DISMISSED);
  return { route, ending, readAt: Date.now(), notices: withNews(stillTrue, news) };
}

/** @type {(notices: Notice[], news: News[]) => Notice[]} */
function withNews(notices, news) {
  const kept = notices.filter(({ topic }) => !news.some((later) => later.topic === topic));
  return [...kept, ...news.map((item) => ({ ...item, at: Date.now() }))];
}

/**
 * Only the phone knows how to undo its taps without a signal.
 * @param {DriverRoute} read
 * @param {PhoneRoute | null} recorded
 * @returns {PhoneRoute}
 */
function withUndos(read, recorded) {
  const undos = new Map(recorded?.stops.map(({ id, undo }) => [id, undo]));
  return { ...read, stops: read.stops.map((stop) => (stop.completed ? { ...stop, undo: undos.get(stop.id) } : stop)) };
}

/**
 * A route that the driver has finished stays, since its last stop can be undone. Any other is no longer theirs to see.
 * @param {PhoneRoute | null} recorded
 * @param {string | null} ending
 */
const keptAtEnd = (recorded, ending) =>
  ending === "route_completed" && recorded && !nextStop(recorded.stops) ? recorded : null;
