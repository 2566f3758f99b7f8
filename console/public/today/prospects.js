// Why an order that the last plan left out is still open. That plan's reason may be old, so the service is asked.

/** @import { Day } from "./day.js" */
import { may } from "../lib/access.js";
import { ask } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { asEnquiry, takersOf } from "../lib/orders.js";
import { html } from "../lib/ui.js";
import { sentence } from "../lib/words.js";

/** @param {StoredTask} order A quote knows nothing of goods that wait elsewhere, or of a call that was made. */
const canBeQuoted = ({ waiting, routes, retry_from: retryFrom }) =>
  !waiting && routes.length === 0 && retryFrom == null;

/** @param {Quote} quote */
function outlookOf({ options: [best], reason }) {
  if (best) return `${takersOf(best)} could take it now.`;
  return `No driver can take it now. ${sentence(reason?.message ?? "")}`;
}

/** @param {{day: Day, order: StoredTask}} props */
export function Prospects({ day, order }) {
  const revisions = day.liveRoutes.map(({ id, revision }) => [id, revision]);
  const { value: quote, isCurrent } = useLoad(
    /** @returns {Promise<Quote | null>} */
    async (signal) => (may("orders") && canBeQuoted(order) ? ask("/v1/quotes", asEnquiry(order), signal) : null),
    [order.version, JSON.stringify([day.state.vehicles, revisions])],
  );
  return html`<div class="notice warning" aria-busy=${!isCurrent}>
    <p><a href="#/jobs/${day.state.job}">The last plan</a> left it out.</p>
    ${isCurrent && quote && html`<p>${outlookOf(quote)}</p>`}
  </div>`;
}
