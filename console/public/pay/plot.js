// A bar for each day and series.

import { html } from "../lib/ui.js";
import { dayName } from "../lib/zone.js";
import { Swatch } from "../parts/layout.js";

/** @typedef {Figures & {day?: string | null}} DayFigures */
/** @typedef {{name: string, colour: string, of: (day: Figures) => number | null | undefined}} Series */

/** @param {DayFigures | undefined} figures */
export const nameOfDay = (figures) => (figures?.day ? dayName(figures.day) : "No date");

/** @param {{title: string, days: DayFigures[], series: Series[], written: (value: number) => string}} props */
export function Plot({ title, days, series, written }) {
  const top = Math.max(0, ...days.flatMap((day) => series.map(({ of }) => of(day) ?? 0)));
  /** @param {DayFigures} day */
  const bars = (day) => {
    const values = series.flatMap(({ name, of }) => (of(day) == null ? [] : `${name} ${written(of(day) ?? 0)}`));
    const label = `${nameOfDay(day)}: ${values.join(", ") || "none"}`;
    return html`<li aria-label=${label} title=${label}>
      ${series.map(({ colour, of }) => html`<i style=${{ background: colour, height: `${(100 * (of(day) ?? 0)) / (top || 1)}%` }} />`)}
    </li>`;
  };
  return html`<section class="card stack plot" aria-label=${title}>
    <h2>${title}</h2>
    <p class="plot-line">
      <span>${written(top)}</span>
      <span>${series.map(({ name, colour }) => html`<${Swatch} colour=${colour} />${name}`)}</span>
    </p>
    <ol class="bars">
      ${days.map(bars)}
    </ol>
    <p class="plot-line"><span>${nameOfDay(days[0])}</span><span>${days.length > 1 && nameOfDay(days.at(-1))}</span></p>
  </section>`;
}
