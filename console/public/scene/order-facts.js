// What is known of one order in a scene: its goods and notes, its calls, or why it has none.

/** @import { Scene } from "./scene.js" */
import { ANY_DEPOT, windowsInWords } from "../lib/orders.js";
import { html } from "../lib/ui.js";
import { timeOf } from "../lib/units.js";
import { facts, goods, mishap, sentence } from "../lib/words.js";
import { Swatch } from "../parts/layout.js";
import { Notes } from "../parts/notes.js";
import { Line } from "./panel.js";

/** @param {{scene: Scene, order: Task, choose: (choice: Choice) => void}} props */
export function OrderFacts({ scene, order, choose }) {
  const { units } = scene;
  const leftOut = scene.unassigned.get(String(order.id));
  const calls = scene.visitsOf(String(order.id)).map(({ route: { vehicle }, stop }) => {
    const outcome = stop.completed ? mishap(stop) || "done" : scene.isLate(stop) && (units.lateness(stop) || "late");
    return html`<${Line}
      symbol=${html`<${Swatch} colour=${scene.colourOf(vehicle)} />`}
      name=${html`${vehicle} <small class="muted">${scene.roleOf(stop)}</small>`}
      onClick=${() => choose({ vehicle })}
      figure=${facts(goods(stop, order.unit), units.time(timeOf(stop)), outcome)}
    />`;
  });
  const { depot = ANY_DEPOT } = order;
  const home = depot === ANY_DEPOT ? order.kind !== "shipment" && "any depot" : `depot ${depot}`;
  return html`<p class="muted">
      ${facts(order.kind, goods(order, order.unit), scene.depots.length > 1 && home, windowsInWords(order, units), order.due != null && `due ${units.time(order.due)}`, order.requires?.join(", "))}
    </p>
    <${Notes} metadata=${order.metadata} />
    <ul>
      ${calls}
    </ul>
    ${
      leftOut &&
      html`<div class="notice warning">
        <p>Left out: ${leftOut.reason.message}.</p>
        ${leftOut.remedy && html`<p>${sentence(leftOut.remedy.message)}</p>`}
      </div>`
    }`;
}
