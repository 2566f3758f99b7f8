// How much was really handed over at a call that fell short.

import { html } from "../lib/ui.js";
import { dimensions } from "../lib/words.js";
import { NumberField, amountIn, numberIn } from "./fields.js";

/** @param {{stop: Stop, unit?: string}} props */
export function HandoverFields({ stop, unit = "" }) {
  if (stop.parcels?.length) {
    return stop.parcels.map(
      ({ id, count }, position) =>
        html`<${NumberField}
          label="${id}, of ${count}"
          name="parcel.${position}"
          max=${count}
          step="1"
          inputmode="numeric"
          required
        />`,
    );
  }
  return dimensions(stop.quantity ?? 0).map(
    ([name, planned]) =>
      html`<${NumberField}
        label=${`Handed over, of ${planned} ${name || unit}`.trim()}
        name="amount.${name}"
        max=${planned}
        inputmode="decimal"
        required
      />`,
  );
}

/**
 * @param {FormData} form
 * @param {Stop} stop
 * @returns {Partial<Goods> & {failed?: true}}
 */
export function handoverIn(form, { quantity = 0, parcels = [] }) {
  if (parcels.length === 0) return { quantity: amountIn(form, quantity) };
  const counted = parcels.map(({ id }, position) => ({ id, count: numberIn(form, `parcel.${position}`) ?? 0 }));
  const given = counted.filter(({ count }) => count > 0);
  return given.length > 0 ? { parcels: given } : { failed: true };
}
