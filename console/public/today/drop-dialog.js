// A driver drops out.

/** @import { Day } from "./day.js" */
import { path, send, versionOf } from "../lib/api.js";
import { useRecord } from "../lib/hooks.js";
import { callsOf, isLive, ordersOf } from "../lib/stops.js";
import { html, useState } from "../lib/ui.js";
import { dimensions } from "../lib/words.js";
import { DialogForm, Overtaken } from "../parts/dialog.js";
import { CheckField, textIn } from "../parts/fields.js";
import { Names } from "../parts/layout.js";
import { BreakdownField, breakdownIn } from "./breakdown.js";

/** @param {{day: Day, route: LiveRoute, close: () => void}} props */
export function DropDialog({ day, route: shown, close }) {
  const address = path`/v1/routes/${shown.id}`;
  const { record: route, refresh } = useRecord(address, { record: shown });
  const [draft, setDraft] = useState(/** @type {FormData | null} */ (null));
  const title = `${route.vehicle} drops out`;
  if (!isLive(route)) return html`<${Overtaken} title=${title} close=${close}>This route has ended meanwhile.<//>`;

  const undone = callsOf([route]).filter((call) => !call.completed);
  const lastSeen = route.stops.findLast((stop) => stop.completed) ?? route.stops[0];
  const hasGoods = dimensions(lastSeen.load).some(([, part]) => part > 0);

  /** @param {FormData} form */
  const submit = async (form) => {
    const place = breakdownIn(form, route);
    const whereabouts = place ? { goods_at: place } : { goods_returned: form.has("returned") };
    await send(`${address}/withdraw`, whereabouts, { version: versionOf(route) });
    return `${route.vehicle} has dropped out. Re-plan to ${place ? "have the goods fetched" : "hand the orders on"}.`;
  };
  return html`<${DialogForm}
    ...${{ title, submit, refresh, close }}
    onEdit=${setDraft}
    buttons=${html`<button class="danger">Drop out</button>`}
  >
    <p>The route ends, these hours are taken off the driver, and the driver's link stops working.</p>
    ${undone.length > 0 && html`<p>Open again: <${Names} names=${ordersOf(undone)} />.</p>`}
    ${
      route.status === "under_way" &&
      html`<${CheckField}
          label="The goods aboard are back at the depot"
          name="returned"
          required=${hasGoods}
          disabled=${draft != null && textIn(draft, "goods_at") !== ""}
        />
        <${BreakdownField} ...${{ day, route, draft }} label="Or, after a breakdown, they wait at" />`
    }
  <//>`;
}
