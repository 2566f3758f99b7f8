// The cost of the best plan as the search goes on.

import { html } from "../lib/ui.js";
import { number } from "../lib/words.js";

const WIDTH = 300;
const HEIGHT = 64;
const MARGIN = 4;

/** @param {{progress: NonNullable<Job["progress"]>}} props */
export function Curve({ progress: { history = [], seconds, cost } }) {
  const costs = [...history.map(([, value]) => value), cost];
  const least = Math.min(...costs);
  const range = Math.max(...costs) - least || 1;
  const y = (/** @type {number} */ value) => HEIGHT - 2 * MARGIN - ((value - least) / range) * (HEIGHT - 3 * MARGIN);
  const steps = history.map(([at, value]) => `H${(at / (seconds || 1)) * WIDTH}V${y(value)}`);
  const line = `M0 ${y(costs[0])}${steps.join("")}H${WIDTH}`;
  const caption = `${number(costs[0])} → ${number(cost)} in ${number(seconds)} s`;
  return html`<figure class="card curve">
    <figcaption class="muted"><span>Cost</span><span>${caption}</span></figcaption>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="Cost over time: ${caption}">
      <path class="area" d="${line}V${HEIGHT}H0Z" />
      <path class="stroke" d=${line} />
    </svg>
  </figure>`;
}
