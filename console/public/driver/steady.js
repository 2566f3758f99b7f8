// Keeps a thumb from pressing what has only just come under it.

import { useLayoutEffect } from "../lib/ui.js";

/** Milliseconds: longer than a double tap, and than it takes to stop a thumb that is on its way. */
const SETTLING = 800;

let timer = 0;

/**
 * The page takes no taps for a moment after `layout` has changed.
 * @param {string} layout Stands for what is shown where.
 */
export function useSteadyHand(layout) {
  useLayoutEffect(() => {
    const { classList } = document.body;
    classList.add("settling");
    clearTimeout(timer);
    timer = setTimeout(() => classList.remove("settling"), SETTLING);
  }, [layout]);
}
