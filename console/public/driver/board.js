// What a lasting link has beside the route in hand: its menu, and the other routes.

/** @import { Logbook } from "./logbook.js" */
import { awaitsAnswer, firmPay, isLive, isOnlyOffered } from "../lib/stops.js";
import { html } from "../lib/ui.js";
import { count, money } from "../lib/words.js";
import { hoursOf, unitsOfTerms } from "./wording.js";

const TABS = /** @type {const} */ (["Work", "Idle time", "Earnings"]);

/** @typedef {(typeof TABS)[number]} Tab */

/** @param {{tab: Tab, board: DriverRoutes, choose: (tab: Tab) => void}} props */
export function Menu({ tab, board, choose }) {
  const offers = board.items.filter(awaitsAnswer).length;
  return html`<nav class="tabs" aria-label="Main">
    ${TABS.map(
      (name) =>
        html`<button type="button" aria-current=${name === tab ? "page" : undefined} onClick=${() => choose(name)}>
          ${name} ${name === "Work" && offers > 0 && html`<b>${count(offers, "offer")}</b>`}
        </button>`,
    )}
  </nav>`;
}

/** @param {{logbook: Logbook, open: (id: string) => void}} props */
export function OtherRoutes({ logbook, open }) {
  const { board, route: shown, wanted } = logbook.entries;
  const others = board?.items.filter((route) => isLive(route) && !isOnlyOffered(route) && route.id !== shown?.id) ?? [];
  if (others.length === 0) return null;
  /** @param {RouteTerms} route */
  const line = (route) =>
    html`<li key=${route.id}>
      <button type="button" aria-busy=${route.id === wanted} onClick=${() => open(route.id)}>
        <span
          >${hoursOf(route, unitsOfTerms(route, board))}<small class="muted">${count(route.calls, "stop")}</small></span
        >
        ${route.offer && html`<strong>${money(firmPay(route))}</strong>`}
      </button>
    </li>`;
  return html`<section class="card" aria-label="Your other routes">
    <h3>Your other routes</h3>
    <ul class="stops">
      ${others.map(line)}
    </ul>
  </section>`;
}
