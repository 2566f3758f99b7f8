// Creates or edits a depot.

import { getVersioned, path, send } from "../lib/api.js";
import { html } from "../lib/ui.js";
import { DialogForm, openDialog } from "../parts/dialog.js";
import { DurationField, Field, PlaceField, durationIn, placeIn, textIn } from "../parts/fields.js";

const LYON = { lat: 45.741, lon: 4.835 };

/** @param {string} id */
export async function editDepot(id) {
  const { record, version } = await getVersioned(path`/v1/depots/${id}`);
  openDialog(DepotDialog, { depot: record, version });
}

/**
 * @param {object} props
 * @param {Depot} [props.depot]
 * @param {string} [props.version]
 * @param {string} [props.name]
 * @param {(id: string) => void} [props.onCreated]
 * @param {() => void} props.close
 */
export function DepotDialog({ depot, version, name, onCreated, close }) {
  const like = depot?.location ?? LYON;
  const units = { inSeconds: like.lat != null };

  /** @param {FormData} form */
  const submit = async (form) => {
    const stated = { location: placeIn(form, "location", like), service: durationIn(form, "service", units) };
    if (depot)
      return void (await send(path`/v1/depots/${depot.id}`, { ...depot, ...stated }, { method: "PUT", version }));
    const created = await send("/v1/depots", { id: textIn(form, "id"), ...stated });
    onCreated?.(created.id);
  };
  return html`<${DialogForm}
    title=${depot ? `Edit ${depot.id}` : "A new depot"}
    close=${close}
    submit=${submit}
    buttons=${html`<button class="primary">Save the depot</button>`}
  >
    <p class="muted">Deliveries are loaded here, and pickups are brought here.</p>
    <div class="fields">
      ${!depot && html`<${Field} label="Name" name="id" value=${name} required />`}
      <${PlaceField} label="Position" name="location" place=${depot?.location} like=${like} required />
      <${DurationField} label="Each visit takes" name="service" length=${depot?.service} units=${units} />
    </div>
  <//>`;
}
