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
