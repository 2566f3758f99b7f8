// The stop in hand: where, what to load or hand over, and how it went.

/** @import { Units } from "../lib/units.js" */
/** @import { Tap } from "./logbook.js" */
import { counterpartOf, keptAboard } from "../lib/stowage.js";
import { html, useState } from "../lib/ui.js";
import { timeOf } from "../lib/units.js";
import { coordinates, facts, goods, stopName } from "../lib/words.js";
import { HandoverFields, handoverIn } from "../parts/handover.js";
import { Notes } from "../parts/notes.js";

/**
 * Android offers every navigation app for a geo link; other phones know only their maker's.
 * @param {Place} place
 */
function navigationLink({ lat, lon }) {
  if (lat == null) return null;
  if (/Android/.test(navigator.userAgent)) return `geo:${lat},${lon}?q=${lat},${lon}`;
  if (/iPhone|iPad|Macintosh/.test(navigator.userAgent)) return `https://maps.apple.com/?daddr=${lat},${lon}`;
  return `https://www.google.com/maps/dir/?api=1&destination=${lat},${lon}`;
}

/**
 * Where the goods of a call come from, or go to.
 * @param {DriverStop[]} stops
 * @param {DriverStop} stop
 * @param {Units} units
 */
function journeyOf(stops, stop, units) {
  const other = counterpartOf(stops, stop);
  if (!other) return "";
  const time = units.time(timeOf(other));
  if (other.type === "delivery") return `A shipment: it stays aboard until you deliver it, at about ${time}.`;
  if (other.type === "pickup") return `A shipment, from your pickup at ${time}.`;
  return `${stop.type === "pickup" ? "For" : "From"} ${other.depot == null ? "the depot" : `depot ${other.depot}`}.`;
}

/** @param {{verb: string, cargo?: Cargo[], unit?: string}} props */
function CargoList({ verb, cargo = [], unit }) {
  if (cargo.length === 0) return null;
  return html`<section class="cargo" aria-label=${verb}>
    <h3>${verb}</h3>
    <ul>
      ${cargo.map((item) => html`<li><span>${item.task}</span><strong>${goods(item, unit)}</strong></li>`)}
    </ul>
  </section>`;
}

/**
 * @param {object} props
 * @param {DriverStop} props.stop
 * @param {DriverStop[]} props.stops All of the route.
 * @param {string} props.label
 * @param {Units} props.units
 * @param {string} [props.unit]
 * @param {((handover: Tap["handover"]) => void) | null} props.report Null while the stop has to wait its turn.
 */
export function StopCard({ stop, stops, label, units, unit, report }) {
  const link = navigationLink(stop.location);
  const isCall = stop.task != null;
  const journey = journeyOf(stops, stop, units);
  return html`<section class="card stack stop-card" aria-label=${label}>
    <header>
      <p class="muted">${label}</p>
      <h2>${stopName(stop)}</h2>
      <p class=${stop.late ? "bad" : ""}>
        ${facts(
          `about ${units.time(timeOf(stop))}`,
          stop.windows?.length && `window ${units.spans(stop.windows)}`,
          stop.late ? "late" : units.lateness(stop),
        )}
      </p>
    </header>
    ${
      isCall &&
      html`<p class="goods">
        <span>${stop.type === "pickup" ? "Take aboard" : "Hand over"}</span><strong>${goods(stop, unit)}</strong>
      </p>`
    }
    ${journey && html`<p>${journey}</p>`}
    <${CargoList} verb="Unload" cargo=${stop.unloaded} unit=${unit} />
    ${stop.type === "depot" && html`<${CargoList} verb="Keep aboard" cargo=${keptAboard(stops, stop)} unit=${unit} />`}
    <${CargoList} verb="Load" cargo=${stop.loaded} unit=${unit} />
    <${Notes} metadata=${stop.metadata} />
    ${
      link
        ? html`<a class="button" href=${link} target="_blank" rel="noreferrer"
            >Navigate <span class="muted">${coordinates(stop.location)}</span></a
          >`
        : html`<p class="muted">At ${coordinates(stop.location)}</p>`
    }
    ${
      report
        ? html`<${Outcome} stop=${stop} unit=${unit} report=${report} />`
        : html`<p class="notice">The stops before this one come first.</p>`
    }
  </section>`;
}

/** @param {{stop: DriverStop, unit?: string, report: (handover: Tap["handover"]) => void}} props */
function Outcome({ stop, unit, report }) {
  const [isCounting, setCounting] = useState(false);
  /** @param {SubmitEvent} event */
  const submit = (event) => {
    event.preventDefault();
    report(handoverIn(new FormData(/** @type {HTMLFormElement} */ (event.currentTarget)), stop));
  };
  if (isCounting) {
    return html`<form class="stack" onSubmit=${submit}>
      <${HandoverFields} stop=${stop} unit=${unit} />
      <div class="pair">
        <button type="button" onClick=${() => setCounting(false)}>Back</button>
        <button class="primary">Confirm</button>
      </div>
    </form>`;
  }
  // The tap names the goods, since the order may change before it arrives.
  const seen = stop.parcels?.length ? { parcels: stop.parcels } : { quantity: stop.quantity };
  return html`<button type="button" class="primary large" onClick=${() => report(seen)}>Done</button> ${
      stop.task != null &&
      html`<div class="pair">
        <button type="button" onClick=${() => setCounting(true)}>Partly done</button>
        <button type="button" onClick=${() => report({ failed: true })}>Failed</button>
      </div>`
    }`;
}
