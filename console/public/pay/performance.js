// How the work of a period went, in all, by day and by driver.

/** @import { Units } from "../lib/units.js" */
/** @import { DayFigures } from "./plot.js" */
import { html } from "../lib/ui.js";
import { count, money, number } from "../lib/words.js";
import { Card, Figure, Table } from "../parts/layout.js";
import { Plot, nameOfDay } from "./plot.js";

/** @typedef {{total: Figures, days: DayFigures[], vehicles: (Figures & {vehicle: string})[]}} Performance */

const HEADINGS = ["Done", "Failed", "On time", "Accepted", "Cost a task", "At a stop", "As planned"];
const [TEAL, RED, BLUE, GREY] = ["#0f766e", "#b91c1c", "#2563eb", "#94a3b8"];

/** @type {(part: number, whole: number) => number | null} */
const percentage = (part, whole) => (whole > 0 ? (100 * part) / whole : null);
const percent = (/** @type {number | null} */ share) => (share == null ? "–" : `${Math.round(share)}%`);
const onTime = (/** @type {Figures} */ figures) => percentage(figures.on_time, figures.done);
const accepted = (/** @type {Figures} */ figures) => percentage(figures.offers_accepted, figures.offers);

/** @type {(length: number | null | undefined, units: Units) => string} Finer than a route's duration. */
const stay = (length, { inSeconds }) =>
  length == null ? "–" : inSeconds ? `${number(length / 60)} min` : number(length);

/** @param {{total: Figures}} props */
export const Totals = ({ total }) =>
  html`<div class="figures">
    <${Figure} name="Paid" value=${money(total.cost)} note=${count(total.routes, "route")} />
    <${Figure} name="Cost a task" value=${money(total.cost_per_task)} note="${number(total.done)} done" />
    <${Figure}
      name="On time"
      value=${percent(onTime(total))}
      note="${number(total.failed)} failed"
      isBad=${total.failed > 0}
    />
    <${Figure} name="Offers accepted" value=${percent(accepted(total))} note="of ${number(total.offers)}" />
  </div>`;

/** @param {{performance: Performance, units: Units}} props */
export function Breakdown({ performance: { days, vehicles }, units }) {
  /** @type {(name: string, figures: Figures) => {key: string, cells: Markup[]}} */
  const row = (name, figures) => ({
    key: name,
    cells: [
      html`<strong>${name}</strong>`,
      number(figures.done),
      number(figures.failed),
      percent(onTime(figures)),
      figures.offers > 0 ? `${figures.offers_accepted} of ${figures.offers}` : "–",
      money(figures.cost_per_task),
      stay(figures.real_stop_time, units),
      stay(figures.planned_stop_time, units),
    ],
  });
  /** @type {Omit<Parameters<typeof Plot>[0], "days">[]} */
  const plots = [
    {
      title: "Calls",
      written: number,
      series: [
        { name: "done", colour: TEAL, of: (day) => day.done },
        { name: "failed", colour: RED, of: (day) => day.failed },
      ],
    },
    { title: "Cost a task", written: money, series: [{ name: "cost", colour: TEAL, of: (day) => day.cost_per_task }] },
    {
      title: "On time, and accepted",
      written: percent,
      series: [
        { name: "calls on time", colour: TEAL, of: onTime },
        { name: "offers accepted", colour: BLUE, of: accepted },
      ],
    },
    {
      title: "Time at a stop",
      written: (length) => stay(length, units),
      series: [
        { name: "planned", colour: GREY, of: (day) => day.planned_stop_time },
        { name: "real", colour: TEAL, of: (day) => day.real_stop_time },
      ],
    },
  ];
  return html`<div class="plots">
      ${plots.map((plot) => html`<${Plot} key=${plot.title} days=${days} ...${plot} />`)}
    </div>
    <${Card} title="By driver">
      <${Table} headings=${["Driver", ...HEADINGS]} rows=${vehicles.map((figures) => row(figures.vehicle, figures))} />
    <//>
    <${Card} title="By day">
      <${Table} headings=${["Day", ...HEADINGS]} rows=${days.map((figures) => row(nameOfDay(figures), figures))} />
    <//>`;
}
