// A driver drops out.

import { path, send } from "../lib/api.js";
import { callsOf, ordersOf } from "../lib/stops.js";
import { html, useState } from "../lib/ui.js";
import { dimensions, listed } from "../lib/words.js";
import { DialogForm } from "../parts/dialog.js";
import { CheckField, PlaceField, placeIn, textIn } from "../parts/fields.js";

/** @param {{route: LiveRoute, close: () => void}} props */
export function DropDialog({ route, close }) {
  const undone = callsOf([route]).filter((call) => !call.completed);
  const [isBrokenDown, setBrokenDown] = useState(false);
  const lastSeen = route.stops.findLast((stop) => stop.completed) ?? route.stops[0];
  const hasGoods = dimensions(lastSeen.load).some(([, part]) => part > 0);

  /** @param {FormData} form */
  const submit = async (form) => {
    const place = placeIn(form, "goods_at", lastSeen.location);
    const whereabouts = place ? { goods_at: place } : { goods_returned: form.has("returned") };
    await send(path`/v1/routes/${route.id}/withdraw`, whereabouts);
    return `${route.vehicle} has dropped out. Re-plan to ${place ? "have the goods fetched" : "hand the orders on"}.`;
  };
  return html`<${DialogForm}
    title="${route.vehicle} drops out"
    close=${close}
    submit=${submit}
    onEdit=${(/** @type {FormData} */ form) => setBrokenDown(textIn(form, "goods_at") !== "")}
    buttons=${html`<button class="danger">Drop out</button>`}
  >
    <p>The route ends, these hours are taken off the driver, and the driver's link stops working.</p>
    ${undone.length > 0 && html`<p>Open again: ${listed(ordersOf(undone))}.</p>`}
    ${
      route.status === "under_way" &&
      html`<${CheckField}
          label="The goods aboard are back at the depot"
          name="returned"
          required=${hasGoods}
          disabled=${isBrokenDown}
        />
        <${PlaceField} label="Or, after a breakdown, they wait at" name="goods_at" like=${lastSeen.location} />`
    }
  <//>`;
}
