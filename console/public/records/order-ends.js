// The fields of an order's form that say where and when: once for depot goods, and twice for a shipment.

/** @import { Day } from "../today/day.js" */
import { endsOf } from "../lib/orders.js";
import { html, useState } from "../lib/ui.js";
import * as fields from "../parts/fields.js";

const { DurationField, PlaceField, SpanFields } = fields;
const TITLES = { pickup: "Pickup", delivery: "Delivery" };

/**
 * @param {Task | undefined} order
 * @param {CallType} type
 */
const endOf = (order, type) => order && endsOf(order).find((end) => end.type === type);

/**
 * What the form begins with for an order of one place. A shipment that becomes one keeps that end.
 * @param {Task | undefined} order
 * @param {CallType} kind
 */
export const onlyEndOf = (order, kind) => endOf(order, kind) ?? (order && endsOf(order)[0]);

/**
 * @param {FormData} form
 * @param {string} prefix Of the fields' names.
 * @param {Day} day
 * @param {OrderEnd} [original]
 */
function endIn(form, prefix, { depot, units }, original) {
  const windows = [];
  for (let position = 0; form.has(`${prefix}window.${position}.latest`); position++) {
    windows.push(fields.spanIn(form, `${prefix}window.${position}`, units, original?.windows?.[position] ?? {}));
  }
  return {
    location: fields.placeIn(form, `${prefix}location`, original?.location ?? depot),
    windows: windows.filter(({ earliest, latest }) => (earliest ?? latest) != null),
    service: fields.durationIn(form, `${prefix}service`, units),
    setup: fields.durationIn(form, `${prefix}setup`, units),
  };
}

/**
 * The kind, with the fields that go with it. Those of another kind are undefined.
 * @param {FormData} form
 * @param {Day} day
 * @param {Task} [order]
 */
export function endsIn(form, day, order) {
  const kind = /** @type {Task["kind"]} */ (fields.textIn(form, "kind"));
  if (kind !== "shipment") {
    return { kind, pickup: undefined, delivery: undefined, ...endIn(form, "", day, onlyEndOf(order, kind)) };
  }
  return {
    kind,
    location: undefined,
    windows: undefined,
    service: undefined,
    setup: undefined,
    pickup: endIn(form, "pickup.", day, endOf(order, "pickup")),
    delivery: endIn(form, "delivery.", day, endOf(order, "delivery")),
  };
}

/** @param {FormData} form Whether it gives every position that its kind needs. */
export function hasPlaces(form) {
  const names = form.get("kind") === "shipment" ? ["pickup.location", "delivery.location"] : ["location"];
  return names.every((name) => fields.textIn(form, name) !== "");
}

/** @param {{prefix: string, end?: OrderEnd, units: Day["units"]}} props */
export function WindowFields({ prefix, end, units }) {
  const [added, setAdded] = useState(end?.windows?.length ? 0 : 1);
  const windows = [...(end?.windows ?? []), ...Array.from({ length: added }, () => ({}))];
  return html`${windows.map(
      (window, position) =>
        html`<div class="fields">
          <${SpanFields} name="${prefix}window.${position}" span=${window} units=${units} />
        </div>`,
    )} <button type="button" class="link" onClick=${() => setAdded(added + 1)}>Another window</button>`;
}

/** @param {{day: Day, order?: Task, type: CallType}} props */
export function ShipmentEndFields({ day: { depot, units }, order, type }) {
  const end = endOf(order, type);
  return html`<fieldset class="group stack">
    <legend>${TITLES[type]}</legend>
    <div class="fields narrow">
      <${PlaceField} label="Position" name="${type}.location" place=${end?.location} like=${depot} required />
      <${DurationField} label="Service" name="${type}.service" length=${end?.service} units=${units} />
      <${DurationField} label="Parking" name="${type}.setup" length=${end?.setup} units=${units} />
    </div>
    <${WindowFields} prefix="${type}." end=${end} units=${units} />
  </fieldset>`;
}
