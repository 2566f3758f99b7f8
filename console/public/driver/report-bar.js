// How the stop in hand went. The bar is fixed to the foot of the screen, so that nothing moves its buttons.

/** @import { Handover } from "./logbook.js" */
import { html, useState } from "../lib/ui.js";
import { stopName } from "../lib/words.js";
import { HandoverFields, MissingFields, handoverIn, loadingIn } from "../parts/handover.js";
import { useSteadyHand } from "./steady.js";

/** @param {{stop: DriverStop, unit?: string, report: (handover: Handover) => void}} props */
export function ReportBar({ stop, unit, report }) {
  const [isCounting, setCounting] = useState(false);
  useSteadyHand(String(isCounting));
  const { task, loaded = [] } = stop;
  const name = html`<p class="caption">${stopName(stop)}</p>`;
  /** @param {SubmitEvent} event */
  const submit = (event) => {
    event.preventDefault();
    const form = new FormData(/** @type {HTMLFormElement} */ (event.currentTarget));
    report(task == null ? loadingIn(form, loaded) : handoverIn(form, stop));
  };
  if (isCounting) {
    return html`<form class="report-bar" onSubmit=${submit}>
      ${name}
      <div class="stack fields">
        ${task == null ? html`<${MissingFields} cargo=${loaded} unit=${unit} />` : html`<${HandoverFields} stop=${stop} unit=${unit} />`}
      </div>
      <div class="pair">
        <button type="button" onClick=${() => setCounting(false)}>Back</button>
        <button class="primary">Confirm</button>
      </div>
    </form>`;
  }
  return html`<div class="report-bar">
    ${name}
    ${
      task != null &&
      html`<div class="pair">
        <button type="button" onClick=${() => setCounting(true)}>Partly done</button>
        <button type="button" onClick=${() => report({ failed: true })}>Failed</button>
      </div>`
    }
    ${loaded.length > 0 && html`<button type="button" onClick=${() => setCounting(true)}>Goods are missing</button>`}
    <button type="button" class="primary large" onClick=${() => report({})}>Done</button>
  </div>`;
}
