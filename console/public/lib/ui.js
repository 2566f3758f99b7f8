// Preact, with templates in place of a build step. Values only ever become text, never markup.

import htm from "/console/vendor/htm.js";
import { h } from "/console/vendor/preact.js";

export { render } from "/console/vendor/preact.js";
export { useEffect, useLayoutEffect, useMemo, useRef, useState } from "/console/vendor/preact-hooks.js";

const build = htm.bind(h);
/** @type {WeakMap<TemplateStringsArray, any>} The same array each time, by which htm finds what it has parsed. */
const flattened = new WeakMap();

/**
 * A line break counts as a space, as it does in HTML and for the formatter. By itself htm would drop it.
 * @param {TemplateStringsArray} parts
 * @param {unknown[]} values
 */
export function html(parts, ...values) {
  if (!flattened.has(parts)) {
    const lines = parts.map((part) => part.replace(/\s*\n\s*/g, " "));
    lines[0] = lines[0].trimStart();
    lines[lines.length - 1] = lines[lines.length - 1].trimEnd();
    flattened.set(parts, lines);
  }
  return build(flattened.get(parts), ...values);
}

/** @param {Record<string, unknown>} conditions By class name. */
export const classes = (conditions) =>
  Object.keys(conditions)
    .filter((name) => conditions[name])
    .join(" ");
