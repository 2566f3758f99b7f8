// The driver's page. Its token is the address's fragment, which a browser sends to no server and in no referrer.

/** @import { Tap } from "./logbook.js" */
import { breaksBefore, callsOf, canBeDone, nextStop } from "../lib/stops.js";
import { html, render, useRef, useState } from "../lib/ui.js";
import { timeOf, unitsOfRoutes } from "../lib/units.js";
import { breakName, count, facts } from "../lib/words.js";
import { Logbook, afterTaps } from "./logbook.js";
import { keepPageForOffline } from "./offline.js";
import { StopCard } from "./stop-card.js";
import { StopsAhead, StopsBehind } from "./stop-lists.js";
import { Sync } from "./sync.js";

/** @type {Record<string, [string, string]>} */
const ENDINGS = {
  route_completed: ["All done", "Your route is complete. Thank you."],
  route_ended: [
    "This route has ended",
    "There is nothing more to do on it. If you have goods aboard, call your dispatcher.",
  ],
  link_invalid: ["This link does not work", "It may have been revoked. Ask your dispatcher for a new one."],
};
/** Milliseconds. The next stop's button appears under the finger, and a double tap must not press it. */
const DOUBLE_TAP = 500;

const token = encodeURIComponent(location.hash.slice(1));
const logbook = new Logbook(token, show);
const sync = new Sync(token, logbook);

function show() {
  render(html`<${Page} />`, /** @type {HTMLElement} */ (document.getElementById("app")));
}

function Page() {
  const { route, taps, notices, ending } = logbook.entries;
  const dismiss = (/** @type {string} */ text) =>
    logbook.update((all) => ({ notices: all.notices.filter((other) => other !== text) }));
  const waiting = taps.length > 0 && `${count(taps.length, "tap")} will be sent as soon as there is one.`;
  const [title, text] = ENDINGS[ending ?? ""] ?? ["Your route", "It is on its way…"];
  return html`<main class="stack">
    ${sync.isCutOff && html`<p class="notice warning" role="status">No signal. ${waiting}</p>`}
    ${notices.map(
      (notice) =>
        html`<div key=${notice} class="notice warning offer" role="alert">
          <p>${notice}</p>
          <button type="button" onClick=${() => dismiss(notice)}>OK</button>
        </div>`,
    )}
    ${
      route
        ? html`<${RouteView} route=${route} taps=${taps} />`
        : html`<section class="card stack ending">
            <h1>${title}</h1>
            <p>${text}</p>
          </section>`
    }
  </main>`;
}

/** @param {{route: DriverRoute, taps: Tap[]}} props */
function RouteView({ route, taps }) {
  const [openedId, setOpenedId] = useState("");
  const lastTap = useRef(-Infinity);
  const stops = afterTaps(route.stops, taps);
  const units = unitsOfRoutes([{ ...route, stops }], { place: stops[0].location, timezone: route.timezone });
  const next = nextStop(stops);
  const ahead = stops.filter((stop) => !stop.completed && stop.type !== "origin");
  const behind = stops.filter((stop) => stop.completed && stop.type !== "origin").reverse();
  const shown = ahead.find(({ id }) => id === openedId) ?? ahead.at(0);
  const calls = callsOf([{ ...route, stops }]);
  const done = calls.filter((call) => call.completed).length;

  /** @type {(verb: Tap["verb"], stop: DriverStop, handover?: Tap["handover"]) => void} */
  const tap = (verb, stop, handover) => {
    if (performance.now() - lastTap.current < DOUBLE_TAP) return;
    lastTap.current = performance.now();
    setOpenedId("");
    scrollTo(0, 0);
    sync.tap(verb, stop, handover);
  };
  /** @param {DriverStop} stop */
  const open = ({ id }) => {
    setOpenedId(id);
    scrollTo(0, 0);
  };
  const breaksOnWayTo = (/** @type {DriverStop} */ stop) => breaksBefore({ ...route, stops }, stop);
  const others = ahead.filter((stop) => stop !== shown);
  const progress =
    behind.length === 0 ? `set off at ${units.time(timeOf(stops[0]))}` : `${done} of ${calls.length} done`;
  /** @param {DriverStop} stop */
  const card = (stop) => {
    const complete = (/** @type {Tap["handover"]} */ handover) => tap("complete", stop, handover);
    const label = stop === next ? "Next stop" : "A later stop";
    const report = canBeDone(stops, stop) ? complete : null;
    return html`<${StopCard} key=${stop.id} unit=${route.unit} ...${{ stop, stops, label, units, report }} />`;
  };

  return html`
    <header class="route-head">
      <h1>${route.vehicle}</h1>
      <p>${facts(units.dayName(timeOf(next ?? stops[0])), progress)}</p>
      <progress value=${done} max=${calls.length} aria-label="Stops done" />
    </header>
    ${shown && breaksOnWayTo(shown).map((taken) => html`<p class="notice">${breakName(taken)}, ${units.pause(taken)}, before this stop.</p>`)}
    ${shown ? card(shown) : html`<p class="notice good">That was your last stop.</p>`}
    <${StopsAhead} stops=${others} route=${stops} units=${units} open=${open} breaksOnWayTo=${breaksOnWayTo} />
    <${StopsBehind} stops=${behind} route=${stops} undo=${() => tap("reopen", behind[0])} />
  `;
}

// Another link in the same tab changes only the fragment.
addEventListener("hashchange", () => location.reload());
show();
sync.run(show);
keepPageForOffline().catch((error) => console.warn("The page will not open without a signal.", error));
