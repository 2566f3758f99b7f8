// A sheet for each driver, each on a printed page of its own: of a plan, or of the live routes.

/** @import { Scene } from "../scene/scene.js" */
/** @import { Day } from "../today/day.js" */
import { useTitle } from "../lib/hooks.js";
import { notesInLine } from "../lib/notes.js";
import { breaksBefore } from "../lib/stops.js";
import { keptAboard } from "../lib/stowage.js";
import { html, useState } from "../lib/ui.js";
import { endOf, seconds, timeOf } from "../lib/units.js";
import { STOP_VERBS, amount, breakName, coordinates, facts, goods } from "../lib/words.js";
import { PageHead, Table } from "../parts/layout.js";
import { useJob } from "./follow.js";
import { planName } from "./names.js";
import { Replaced } from "./plan-page.js";

const HEADINGS = ["Time", "Stop", "Goods", "Window", "Where", "Aboard", "Done"];

/** @param {{day: Day}} props */
export const LiveSheetsPage = ({ day }) =>
  html`<${Sheets} name=${day.depotId} scene=${day} routes=${day.liveRoutes} back="#/" />`;

/** @param {{id: string}} props */
export function PlanSheetsPage({ id }) {
  const { job, scene } = useJob(id);
  if (!job || !scene) return null;
  if (job.replaced_by) return html`<${Replaced} job=${job} />`;
  return html`<${Sheets}
    name=${planName(job, scene.depotIds)}
    scene=${scene}
    routes=${scene.routes}
    back="#/jobs/${id}"
  >
    ${
      job.dispatched_at &&
      html`<p class="notice">
        These are as planned. <a href="#/sheets">Today's sheets</a> have what has changed since.
      </p>`
    }
  <//>`;
}

/** @param {{name: string, scene: Scene, routes: Route[], back: string, children?: Markup}} props */
function Sheets({ name, scene, routes, back, children }) {
  useTitle("Driver sheets");
  const [only, setOnly] = useState("");
  const vehicles = [...new Set(routes.map(({ vehicle }) => vehicle))];
  return html`<${PageHead} title="Driver sheets for ${name}">
      <a class="button" href=${back}>← Back</a>
      <select
        aria-label="Driver"
        onChange=${(/** @type {{currentTarget: HTMLSelectElement}} */ { currentTarget }) => setOnly(currentTarget.value)}
      >
        <option value="">All drivers</option>
        ${vehicles.map((vehicle) => html`<option key=${vehicle} value=${vehicle}>${vehicle}</option>`)}
      </select>
      <button type="button" class="primary" onClick=${() => print()}>Print</button>
    <//>
    ${children}
    ${routes
      .filter(({ vehicle }) => !only || vehicle === only)
      .map((route) => html`<${Sheet} scene=${scene} route=${route} />`)}`;
}

/** @param {{scene: Scene, route: Route & {distance?: number}}} props */
function Sheet({ scene, route }) {
  const { units, lanes } = scene;
  const { vehicle, stops, distance } = route;
  const record = lanes.get(vehicle)?.record;
  const departure = endOf(stops[0]);
  const duration = seconds(endOf(stops[stops.length - 1])) - seconds(departure);
  /** @type {(verb: string, cargo?: Cargo[]) => Markup} */
  const handled = (verb, cargo = []) =>
    cargo.map((item) => html`<p>${verb} ${item.task}: ${goods(item, record?.unit)}</p>`);
  /** @param {Stop} stop */
  const atDepot = (stop) =>
    stop.type === "depot" && [
      handled("Unload", stop.unloaded),
      handled("Keep", keptAboard(stops, stop)),
      handled("Load", stop.loaded),
    ];
  /** @param {TakenBreak} taken */
  const breakRow = (taken) => ({
    key: `break ${taken.id}`,
    cells: [
      html`<strong>${units.time(taken.start, units.day(departure))}</strong>`,
      html`<strong>${breakName(taken)}</strong> until ${units.clock(taken.end)}`,
      ...HEADINGS.slice(2).map(() => ""),
    ],
  });
  /** @type {(stop: Stop, position: number) => {key: number, cells: Markup[]}} */
  const stopRow = (stop, position) => ({
    key: position,
    cells: [
      html`<strong>${units.time(timeOf(stop), units.day(departure))}</strong>`,
      html`<strong>${STOP_VERBS[stop.type]}</strong> ${stop.task ?? stop.depot}
        <p class="muted">${notesInLine(stop.metadata)}</p>`,
      stop.task == null ? atDepot(stop) : goods(stop, record?.unit),
      units.spans(scene.windowsAt(stop)),
      coordinates(stop.location),
      amount(stop.load, record?.unit),
      html`<i class="tick-box">${stop.completed && "✓"}</i>`,
    ],
  });
  const rows = stops.flatMap((stop, position) => [...breaksBefore(route, stop).map(breakRow), stopRow(stop, position)]);
  return html`<section class="card sheet">
    <h2>${vehicle}</h2>
    <p class="muted">
      ${facts(
        units.dayName(departure),
        distance != null && units.distance(distance),
        units.duration(duration),
        notesInLine(record?.metadata),
      )}
    </p>
    <${Table} headings=${HEADINGS} rows=${rows} />
  </section>`;
}
