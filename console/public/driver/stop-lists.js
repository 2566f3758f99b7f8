// The stops other than the one in hand, and the taps that have no stop to show them.

/** @import { Units } from "../lib/units.js" */
/** @import { Tap } from "./logbook.js" */
/** @import { PhoneStop } from "./progress.js" */
import { noteOf } from "../lib/notes.js";
import { addressAndNotes, outcomeOf } from "../lib/stop-facts.js";
import { otherEndOf } from "../lib/stowage.js";
import { html } from "../lib/ui.js";
import { breakName, facts, stopName } from "../lib/words.js";
import { estimateOf, fateOf, tapInWords } from "./wording.js";

/**
 * @param {DriverStop} stop
 * @param {DriverStop[]} route All the stops.
 */
function nameOf(stop, route) {
  const about = facts(
    otherEndOf(route, stop) && "shipment",
    stop.share_of && "part of an order",
    noteOf(stop, "name"),
    addressAndNotes(stop).address,
  );
  return html`<span>${stopName(stop)} <small class="muted">${about}</small></span>`;
}

/** @param {{title: string, rows: Markup[]}} props */
function StopList({ title, rows }) {
  if (rows.length === 0) return null;
  return html`
    <section class="card" aria-label=${title}>
      <h3>${title}</h3>
      <ol class="stops">
        ${rows}
      </ol>
    </section>
  `;
}

/**
 * @param {object} props
 * @param {PhoneStop[]} props.stops
 * @param {PhoneStop[]} props.route
 * @param {Units} props.units
 * @param {(stop: PhoneStop) => void} props.open
 * @param {(stop: PhoneStop) => TakenBreak[]} props.breaksOnWayTo
 */
export function StopsAhead({ stops, route, units, open, breaksOnWayTo }) {
  /** @param {TakenBreak} taken */
  const breakRow = (taken) =>
    html`<li class="muted"><span>${breakName(taken)}</span><span>${units.pause(taken)}</span></li>`;
  /** @param {PhoneStop} stop */
  const row = (stop) => html`
    ${breaksOnWayTo(stop).map(breakRow)}
    <li key=${stop.id}>
      <button type="button" onClick=${() => open(stop)}>
        ${nameOf(stop, route)}<span class="muted">${estimateOf(route, stop, units)}</span>
      </button>
    </li>
  `;
  return html`<${StopList} title="Still to come" rows=${stops.map(row)} />`;
}

/** @param {{stop: PhoneStop, tap?: Tap}} props How it went, and who knows that so far. */
function Outcome({ stop, tap }) {
  const outcome = outcomeOf(stop);
  return html`<span class="outcome">
    <span class=${outcome === "done" ? "good" : "bad"}>${outcome}</span> <small class="fate">${fateOf(tap)}</small>
  </span>`;
}

/** @param {{stop: PhoneStop, tap?: Tap, undo: () => void}} props */
export const LastStop = ({ stop, tap, undo }) =>
  html`<section class="card last-stop" aria-label="Last reported">
    <span>${stopName(stop)}</span> <${Outcome} stop=${stop} tap=${tap} />
    <button type="button" class="small" onClick=${undo}>Undo</button>
  </section>`;

/** @param {{stops: PhoneStop[], route: PhoneStop[], tapAt: Map<PhoneStop, Tap>}} props */
export function StopsBehind({ stops, route, tapAt }) {
  /** @param {PhoneStop} stop */
  const row = (stop) =>
    html`<li key=${stop.id}>${nameOf(stop, route)} <${Outcome} stop=${stop} tap=${tapAt.get(stop)} /></li>`;
  return html`<${StopList} title="Behind you" rows=${stops.map(row)} />`;
}

/** @param {{taps: Tap[], unit?: string}} props */
export function LooseTaps({ taps, unit }) {
  /** @param {Tap} tap */
  const row = (tap) =>
    html`<li key=${tap.key}><span>${tapInWords(tap, unit)}</span> <small class="fate">${fateOf(tap)}</small></li>`;
  return html`<${StopList} title="Also reported" rows=${taps.filter(fateOf).map(row)} />`;
}
