import { hasKeys } from "./notes.js";

const HAS_HUGE_INTEGER = /[:,[]\s*-?\d{16}/;

/**
 * As JSON.parse, but an integer too large for a float keeps its digits, as an order number in metadata must.
 * @param {string} text
 */
export function parseExactly(text) {
  if (!JSON.rawJSON || !HAS_HUGE_INTEGER.test(text)) return JSON.parse(text);
  /** @type {(key: string, value: unknown, context?: {source: string}) => unknown} */
  const keepDigits = (_, value, context) =>
    context && Number.isInteger(value) && !Number.isSafeInteger(value) ? JSON.rawJSON?.(context.source) : value;
  return JSON.parse(text, keepDigits);
}

/**
 * Removes each key whose value is null, which the service reads as absent. Metadata is the user's own, and stays.
 * @param {unknown} value
 */
export function dropNulls(value) {
  if (Array.isArray(value)) value.forEach(dropNulls);
  if (!hasKeys(value)) return;
  for (const [key, part] of Object.entries(value)) {
    if (part == null) delete value[key];
    else if (key !== "metadata") dropNulls(part);
  }
}
