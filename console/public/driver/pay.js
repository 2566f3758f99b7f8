// What a driver is paid: a change on the route in hand, and the routes behind.

/** @import { Logbook } from "./logbook.js" */
import { html, useState } from "../lib/ui.js";
import { count, facts, money } from "../lib/words.js";
import { browserZone, Zone } from "../lib/zone.js";
import { useFetched } from "./fetched.js";
import { useSteadyHand } from "./steady.js";
import { unitsOfTerms } from "./wording.js";

/** @param {{known: number, pay: number, onSeen: () => void}} props It stands in the place of the route until it is seen. */
export function NewPay({ known, pay, onSeen }) {
  useSteadyHand(String(pay));
  return html`<section class="card stack ending" aria-label="New pay">
    <h2>This route now pays ${money(pay)}</h2>
    <p>Its stops have changed. It paid ${money(known)} before, and your rates are the same.</p>
    <button type="button" class="primary large" onClick=${onSeen}>Go on</button>
  </section>`;
}

/** @param {number} back So many months before this one. */
function month(back) {
  const [year, number] = new Zone(browserZone())
    .local(Date.now() / 1000)
    .split("-")
    .map(Number);
  const [first, last] = [Date.UTC(year, number - 1 - back, 1), Date.UTC(year, number - back, 0)].map(
    (day) => new Date(day),
  );
  const name = first.toLocaleDateString(undefined, { month: "long", year: "numeric", timeZone: "UTC" });
  return { name, query: `from=${first.toISOString().slice(0, 10)}&to=${last.toISOString().slice(0, 10)}` };
}

/** @param {{logbook: Logbook}} props */
export function Earnings({ logbook }) {
  const periods = [month(0), month(1), month(2), { name: "All time", query: "" }];
  const [query, setQuery] = useState(periods[0].query);
  /** @type {{value?: Api<"OwnStatement">, Trouble: () => Markup}} */
  const { value: statement, Trouble } = useFetched(logbook.token, `statement?${query}`);
  /** @param {Api<"StatementLine">} line */
  const row = ({ route, start, calls, status, cost, offered }) => {
    const units = unitsOfTerms({ start }, logbook.entries.board);
    const remarks = facts(
      count(calls, "stop"),
      status !== "completed" && "not finished",
      offered != null && offered !== cost && `accepted at ${money(offered)}`,
    );
    return html`<li key=${route}>
      <span>${units.time(start, "")}<small class="muted">${remarks}</small></span
      ><strong>${money(cost)}</strong>
    </li>`;
  };
  return html`<section class="card stack" aria-label="Earnings">
    <select
      aria-label="Period"
      onChange=${(/** @type {{currentTarget: HTMLSelectElement}} */ { currentTarget }) => setQuery(currentTarget.value)}
    >
      ${periods.map((period) => html`<option value=${period.query}>${period.name}</option>`)}
    </select>
    <${Trouble} />
    ${
      statement &&
      html`<h2 class="sum">${money(statement.cost)}</h2>
        <p class="muted">${facts(count(statement.routes, "route"), count(statement.calls, "stop"))}</p>
        <ul class="stops">
          ${statement.items.map(row).reverse()}
        </ul>`
    }
  </section>`;
}
