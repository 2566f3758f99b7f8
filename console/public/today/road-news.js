// What has gone wrong on the road, by driver: silence, goods left behind, and taps that are hard to believe.

/** @import { Day } from "./day.js" */
import { html } from "../lib/ui.js";
import { stopName } from "../lib/words.js";
import { Swatch } from "../parts/layout.js";
import { Group, Line } from "../scene/panel.js";

/** @typedef {{vehicle: string, subject?: string, remark: string}} Incident */

/**
 * By the title of their list.
 * @param {Day} day
 * @returns {Record<string, Incident[]>}
 */
function incidentsOf(day) {
  /** @type {(test: (stop: LiveStop) => unknown, remark: (stop: LiveStop) => string) => Incident[]} */
  const atStops = (test, remark) =>
    day
      .stopsWhere(test)
      .map(({ route, stop }) => ({ vehicle: route.vehicle, subject: stopName(stop), remark: remark(stop) }));
  const shortLoadings = day.stopsWhere((stop) => stop.not_loaded);
  return {
    Overdue: atStops(
      (stop) => stop.overdue,
      () => "no word",
    ),
    "Did not show up": day.noShows.map(({ vehicle }) => ({ vehicle, remark: "route canceled" })),

    "Not loaded": shortLoadings.flatMap(({ route: { vehicle }, stop: { not_loaded: missing = [] } }) =>
      missing.map((item) => ({ vehicle, subject: item.task, remark: day.goods(item) })),
    ),
    "Doubtful taps": atStops(
      (stop) => stop.doubts?.length,
      ({ received }) => (received == null ? "" : `received ${day.units.time(received)}`),
    ),
  };
}

/** @param {{day: Day, choose: (choice: Choice) => void}} props */
export function RoadNews({ day, choose }) {
  /** @param {Incident} incident */
  const line = ({ vehicle, subject, remark }) =>
    html`<${Line}
      symbol=${html`<${Swatch} colour=${day.colourOf(vehicle)} />`}
      name=${html`${vehicle} <small class="muted">${subject}</small>`}
      figure=${remark}
      onClick=${() => choose({ vehicle })}
    />`;
  return Object.entries(incidentsOf(day)).map(
    ([title, items]) => html`<${Group} key=${title} title=${title} items=${items} line=${line} />`,
  );
}
