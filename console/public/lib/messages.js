// The two lines that lie over every page: what went wrong, and what has just been done.

import { sentence } from "./words.js";

const TOAST_MILLISECONDS = 5000;

const alertLine = /** @type {HTMLElement} */ (document.getElementById("alert"));
const toastLine = /** @type {HTMLElement} */ (document.getElementById("toast"));
let toastTimer = 0;

/** @param {unknown} error Null hides the last one. */
export function report(error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  alertLine.textContent = error instanceof Error ? error.message : "";
}

/** @param {string} text */
export function announce(text) {
  toastLine.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (toastLine.textContent = ""), TOAST_MILLISECONDS);
}

/**
 * What the service has against a record that it stored all the same. It stays until it is clicked.
 * @param {{id?: string, warnings?: Warning[]}} saved
 */
export function reportWarnings({ id, warnings = [] }) {
  const messages = warnings.map(({ message }) => sentence(message));
  alertLine.textContent = messages.length > 0 ? `Check ${id}. ${messages.join(" ")}` : "";
}

alertLine.addEventListener("click", () => report(null));
