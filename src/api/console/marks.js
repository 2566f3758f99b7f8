// The symbols of the map. The legend shows the same outlines.

import { html, svg } from "./dom.js";

export const INK = "#16242b";
export const ALARM = "#dc2626";

/** Outlines around 0,0, about 10 across. */
export const SHAPES = {
  delivery: "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
  pickup: "M0-6.5L6.2 4.5H-6.2Z",
  origin: "M-3.8-3.8H3.8V3.8H-3.8Z",
  destination: "M0-5.5L5.5 0L0 5.5L-5.5 0Z",
  depot: "M0-7L7-1.5V6H-7V-1.5Z",
  split: "M-8.5 0a8.5 8.5 0 1 0 17 0a8.5 8.5 0 1 0-17 0",
  unassigned: "M-4.5-4.5L4.5 4.5M4.5-4.5L-4.5 4.5",
  arrow: "M4.5 0L-3.5 3.8L-1.5 0L-3.5-3.8Z",
};

const PATHS = Object.fromEntries(Object.entries(SHAPES).map(([name, outline]) => [name, new Path2D(outline)]));

/**
 * @param {keyof typeof SHAPES} shape
 * @param {string} colour
 */
function look(shape, colour) {
  if (shape === "origin" || shape === "destination") return { fill: "#fff", stroke: colour, "stroke-width": 2 };
  if (shape === "split") return { fill: "none", stroke: INK, "stroke-width": 1.4 };
  if (shape === "unassigned") return { fill: "none", stroke: ALARM, "stroke-width": 2.6 };
  return { fill: colour, stroke: "#fff", "stroke-width": shape === "arrow" ? 0.6 : 1.4 };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {keyof typeof SHAPES} shape
 * @param {Point} at
 * @param {string} colour
 */
export function stamp(pen, shape, [x, y], colour, size = 1, angle = 0) {
  const { fill, stroke, "stroke-width": width } = look(shape, colour);
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  pen.scale(size, size);
  Object.assign(pen, { fillStyle: fill === "none" ? "transparent" : fill, strokeStyle: stroke, lineWidth: width });
  pen.fill(PATHS[shape]);
  pen.stroke(PATHS[shape]);
  pen.restore();
}

/**
 * @param {keyof typeof SHAPES} shape
 * @param {string} colour
 */
export const icon = (shape, colour = "#52646d") =>
  svg(
    "svg",
    { class: "icon", viewBox: "-10 -10 20 20", "aria-hidden": "true" },
    svg("path", { d: SHAPES[shape], ...look(shape, shape === "depot" ? INK : colour) }),
  );

export function legend() {
  const shapes = /** @type {const} */ (["depot", "delivery", "pickup", "split", "origin", "destination", "unassigned"]);
  return html(
    "ul",
    { class: "legend" },
    shapes.map((shape) => html("li", {}, icon(shape), shape)),
  );
}
