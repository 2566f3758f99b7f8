// One order of the day, and what can be done with it.

/** @import { Day } from "./day.js" */
import { path, send } from "../lib/api.js";
import { html } from "../lib/ui.js";
import { amount, coordinates, goods } from "../lib/words.js";
import { openDialog } from "../parts/dialog.js";
import { Action, Pill } from "../parts/layout.js";
import { cancelOrder, editOrder, isUnfinished } from "../records/order-actions.js";
import { OrderFacts } from "../scene/order-facts.js";
import { Heading } from "../scene/panel.js";
import { MoveDialog } from "./move-dialog.js";

/**
 * @param {WaitingGoods} lot
 * @param {string} [unit]
 */
function waitingInWords(lot, unit) {
  const place = lot.depot == null ? coordinates(lot.location) : `depot ${lot.depot}`;
  return `${goods(lot, unit)} waiting to be fetched at ${place}.`;
}

/** @param {{day: Day, order: StoredTask, choose: (choice: Choice) => void}} props */
export function OrderPanel({ day, order, choose }) {
  const { id, status, pinned_to: pinnedTo, retry_from: retryFrom } = order;
  const isPartlyOpen = status === "open" && day.visitsOf(id).length > 0;
  const isElsewhere = status === "assigned" && day.visitsOf(id).length === 0;
  const unpin = () => send(path`/v1/tasks/${id}/assign`, { vehicle: null });
  return html`<${Heading} choose=${choose}>${id}<${Pill} status=${status} /><//>
    <${OrderFacts} scene=${day} order=${order} choose=${choose} />
    ${isElsewhere && html`<p>It is on a route of another depot.</p>`}
    ${isPartlyOpen && html`<p>Still open: ${amount(order.open, order.unit)}</p>`}
    ${order.waiting?.map((lot) => html`<p class="notice warning">${waitingInWords(lot, order.unit)}</p>`)}
    ${retryFrom != null && status === "open" && html`<p>It may be tried again from ${day.units.time(retryFrom)}.</p>`}
    ${
      pinnedTo != null &&
      html`<p>Re-plans leave it with ${pinnedTo}. <${Action} class="link" run=${unpin}>Let them move it<//></p>`
    }
    <div class="actions">
      ${
        isUnfinished(order) &&
        html`<button type="button" onClick=${() => openDialog(MoveDialog, { day, task: id })}>
          ${status === "open" ? "Give to…" : "Move to…"}
        </button>`
      }
      <${Action} run=${() => editOrder(day, id)}>Edit<//>
      ${isUnfinished(order) && html`<button type="button" onClick=${() => cancelOrder(id)}>Cancel order</button>`}
    </div>`;
}
