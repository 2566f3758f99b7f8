// Keeps the names on a map from lying over each other.

/**
 * @param {DOMRect} one
 * @param {DOMRect} other
 */
const overlap = (one, other) =>
  one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;

/** @param {HTMLElement} frame Each name that would cover an earlier one moves down, to below it. */
export function spreadLabels(frame) {
  /** @type {DOMRect[]} */
  const taken = [];
  for (const label of /** @type {NodeListOf<HTMLElement>} */ (frame.querySelectorAll(".leaflet-tooltip"))) {
    label.style.translate = "";
    const box = label.getBoundingClientRect();
    const top = box.y;
    for (const other of taken.toSorted((upper, lower) => upper.y - lower.y)) {
      if (overlap(box, other)) box.y = other.bottom + 1;
    }
    label.style.translate = `0 ${box.y - top}px`;
    taken.push(box);
  }
}
