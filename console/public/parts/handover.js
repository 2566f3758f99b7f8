// How much was really handed over at a call that fell short, or loaded of an order that was not all there.

/** @import { Item, Lot } from "../lib/cargo.js" */
import { isNothing, lotOf } from "../lib/cargo.js";
import { html, useState } from "../lib/ui.js";
import { amount, dimensions, goods } from "../lib/words.js";
import { NumberField, numberIn } from "./fields.js";

/**
 * @param {object} props
 * @param {Lot} props.stop The goods as planned.
 * @param {string} [props.unit]
 * @param {string} [props.verb]
 * @param {string} [props.prefix] Of the fields' names, where a form counts several lots.
 * @param {number} [props.value] What each field begins with.
 */
export function HandoverFields({ stop, unit = "", verb = "Handed over", prefix = "", value }) {
  if (stop.parcels?.length) {
    return stop.parcels.map(
      ({ id, count }, position) =>
        html`<${NumberField}
          label="${id}, of ${count}"
          name="${prefix}parcel.${position}"
          value=${value}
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
        label="${verb}, of ${amount(planned, name || unit)}"
        name="${prefix}amount.${name}"
        value=${value}
        max=${planned}
        inputmode="decimal"
        required
      />`,
  );
}

/**
 * @param {FormData} form
 * @param {Lot} planned
 * @returns {Lot & {failed?: true}}
 */
export function handoverIn(form, { quantity = 0, parcels = [] }, prefix = "") {
  const counted = (/** @type {string} */ name) => numberIn(form, prefix + name) ?? 0;
  if (parcels.length === 0) {
    const parts = Object.fromEntries(dimensions(quantity).map(([name]) => [name, counted(`amount.${name}`)]));
    return { quantity: typeof quantity === "number" ? parts[""] : parts };
  }
  const given = parcels
    .map(({ id }, position) => ({ id, count: counted(`parcel.${position}`) }))
    .filter(({ count }) => count > 0);
  return given.length > 0 ? { parcels: given } : { failed: true };
}

/** @param {{cargo: Cargo[], unit?: string}} props Of a loading list. At least one order has to be ticked. */
export function MissingFields({ cargo, unit }) {
  const [ticked, setTicked] = useState(/** @type {Record<number, boolean>} */ ({}));
  /** @type {(item: Cargo, position: number) => Markup} */
  const fields = (item, position) =>
    html`<div class="stack" role="group" aria-label=${item.task}>
      <label class="check">
        <input
          type="checkbox"
          name="missing.${position}"
          required=${position === 0 && !Object.values(ticked).includes(true)}
          onChange=${() => setTicked({ ...ticked, [position]: !ticked[position] })}
        />
        <span>${item.task}</span><strong>${goods(item, unit)}</strong>
      </label>
      ${ticked[position] && html`<${HandoverFields} stop=${item} unit=${unit} verb="Loaded" prefix="${position}." value=${0} />`}
    </div>`;
  return html`<p>Tick what is missing, and say how much of it was loaded.</p>
    ${cargo.map(fields)}`;
}

/** @type {(form: FormData, cargo: Cargo[]) => {loaded: Item[]}} All that was really loaded. */
export function loadingIn(form, cargo) {
  /** @type {(item: Item, position: number) => Item[]} */
  const loadedOf = (item, position) => {
    if (!form.has(`missing.${position}`)) return [item];
    const counted = lotOf(handoverIn(form, item, `${position}.`));
    return isNothing(counted) ? [] : [{ task: item.task, ...counted }];
  };
  return { loaded: cargo.flatMap(loadedOf) };
}
