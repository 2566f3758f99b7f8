// A driver drops out.

import { path, send } from "../lib/api.js";
import { callsOf } from "../lib/stops.js";
import { html } from "../lib/ui.js";
import { dimensions, listed } from "../lib/words.js";
import { DialogForm } from "../parts/dialog.js";
import { CheckField } from "../parts/fields.js";

/** @param {{route: LiveRoute, close: () => void}} props */
export function DropDialog({ route, close }) {
  const undone = callsOf([route]).filter((call) => !call.completed);
  const load = route.stops.findLast((stop) => stop.completed)?.load ?? 0;
  const hasGoods = dimensions(load).some(([, part]) => part > 0);

  /** @param {FormData} form */
  const submit = async (form) => {
    await send(path`/v1/routes/${route.id}/withdraw`, { goods_returned: form.has("returned") });
    return `${route.vehicle} has dropped out. Re-plan to hand the orders on.`;
  };
  return html`<${DialogForm}
    title="${route.vehicle} drops out"
    close=${close}
    submit=${submit}
    buttons=${html`<button class="danger">Drop out</button>`}
  >
    <p>The route ends, these hours are taken off the driver, and the driver's link stops working.</p>
    ${undone.length > 0 && html`<p>Open again: ${listed(undone.map((call) => call.task ?? ""))}.</p>`}
    ${
      route.status === "under_way" &&
      html`<${CheckField} label="The goods aboard are back at the depot" name="returned" required=${hasGoods} />`
    }
  <//>`;
}
