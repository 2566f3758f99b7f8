// The stops other than the one in hand.

/** @import { Units } from "../lib/units.js" */
import { noteOf } from "../lib/notes.js";
import { otherEndOf } from "../lib/stowage.js";
import { html } from "../lib/ui.js";
import { timeOf } from "../lib/units.js";
import { breakName, facts, mishap, stopName } from "../lib/words.js";

/**
 * @param {DriverStop} stop
 * @param {DriverStop[]} route All the stops.
 */
function nameOf(stop, route) {
  const about = facts(otherEndOf(route, stop) && "shipment", noteOf(stop, "name"));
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
 * @param {DriverStop[]} props.stops
 * @param {DriverStop[]} props.route
 * @param {Units} props.units
 * @param {(stop: DriverStop) => void} props.open
 * @param {(stop: DriverStop) => TakenBreak[]} props.breaksOnWayTo
 */
export function StopsAhead({ stops, route, units, open, breaksOnWayTo }) {
  /** @param {TakenBreak} taken */
  const breakRow = (taken) =>
    html`<li class="muted"><span>${breakName(taken)}</span><span>${units.pause(taken)}</span></li>`;
  /** @param {DriverStop} stop */
  const row = (stop) => html`
    ${breaksOnWayTo(stop).map(breakRow)}
    <li key=${stop.id}>
      <button type="button" onClick=${() => open(stop)}>
        ${nameOf(stop, route)}<span class="muted">${units.time(timeOf(stop))}</span>
      </button>
    </li>
  `;
  return html`<${StopList} title="Still to come" rows=${stops.map(row)} />`;
}

/** @param {{stops: DriverStop[], route: DriverStop[], undo: () => void}} props The last one done is first, and can be undone. */
export function StopsBehind({ stops, route, undo }) {
  /** @param {DriverStop} stop */
  const row = (stop) => html`
    <li key=${stop.id}>
      ${nameOf(stop, route)}<span class=${stop.shortfall ? "bad" : "good"}>${mishap(stop) || "done"}</span>
      ${stop === stops[0] && html`<button type="button" class="small" onClick=${undo}>Undo</button>`}
    </li>
  `;
  return html`<${StopList} title="Behind you" rows=${stops.map(row)} />`;
}
