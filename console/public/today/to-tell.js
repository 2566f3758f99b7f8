// The customers whose promise no longer holds. The service lists each until it is marked as told.

/** @import { Day } from "./day.js" */
import { may } from "../lib/access.js";
import { path, send, versionOf } from "../lib/api.js";
import { announce } from "../lib/messages.js";
import { noteOf } from "../lib/notes.js";
import { html } from "../lib/ui.js";
import { Action } from "../parts/layout.js";
import { Phone } from "../parts/notes.js";
import { Matter, Matters } from "./matters.js";

/** @type {Partial<Record<StoredTask["status"], string>>} */
const WITHOUT_TIME = { canceled: "Canceled", expired: "Expired", failed: "Given up" };

/**
 * @param {Day} day
 * @param {StoredTask} order
 */
function newsFor({ units }, { eta, promised = {}, status }) {
  const news = eta == null ? (WITHOUT_TIME[status] ?? "On no route") : `Now at ${units.time(eta)}`;
  return `${news}; was promised ${units.span(promised)}.`;
}

/** @param {{order: StoredTask}} props */
export function ToldButton({ order }) {
  const mark = async () => {
    await send(path`/v1/tasks/${order.id}/promise`, {}, { version: versionOf(order) });
    announce(`${order.id} is marked as told.`);
  };
  return (
    may("orders") && html`<${Action} class="small" aria-label="Mark ${order.id} as told" run=${mark}>Mark as told<//>`
  );
}

/** @param {{day: Day}} props */
export function ToTell({ day }) {
  /** @param {StoredTask} order */
  const line = (order) =>
    html`<${Matter} key=${order.id} actions=${html`<${ToldButton} order=${order} />`}>
      <p><strong>${order.id}</strong> ${noteOf(order, "name")} <${Phone} phone=${noteOf(order, "phone")} /></p>
      <p class="muted">${newsFor(day, order)}</p>
    <//>`;
  return html`<${Matters} title="Customers to tell" items=${day.state.to_tell} line=${line} />`;
}
