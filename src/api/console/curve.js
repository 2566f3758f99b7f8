// The cost of the best plan as the search goes on.

import { html, svg } from "./dom.js";
import { number } from "./format.js";

const [WIDTH, HEIGHT, MARGIN] = [300, 64, 4];

/** @param {NonNullable<Job["progress"]>} progress */
export function curve({ history = [], seconds, cost }) {
  const costs = [...history.map(([, value]) => value), cost];
  const [least, most] = [Math.min(...costs), Math.max(...costs)];
  const y = (/** @type {number} */ value) =>
    HEIGHT - 2 * MARGIN - ((value - least) / (most - least || 1)) * (HEIGHT - 3 * MARGIN);
  const steps = `M0 ${y(costs[0])}${history.map(([at, value]) => `H${(at / (seconds || 1)) * WIDTH}V${y(value)}`).join("")}H${WIDTH}`;
  const caption = `${number(costs[0])} → ${number(cost)} in ${number(seconds)} s`;
  const chart = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": `Cost over time: ${caption}`,
    },
    svg("path", { class: "area", d: `${steps}V${HEIGHT}H0Z` }),
    svg("path", { class: "stroke", d: steps }),
  );
  return html(
    "figure",
    { class: "card curve" },
    html("figcaption", {}, html("span", {}, "Cost while searching"), html("span", {}, caption)),
    chart,
  );
}
