// A list of stored records, with a search.

import { items } from "../lib/api.js";
import { useLoad, useWrites } from "../lib/hooks.js";
import { notesInLine } from "../lib/notes.js";
import { html, useState } from "../lib/ui.js";
import { Refusal } from "../parts/dialog.js";
import { Table } from "../parts/layout.js";

const FIRST_ROWS = 100;
const TYPING = 150;

/**
 * @param {string[]} addresses
 * @param {AbortSignal} signal
 */
async function* itemsOfAll(addresses, signal) {
  for (const address of addresses) yield* items(address, signal);
}

/**
 * Reads the list only as far as it takes to fill the page.
 * @template {{id: string, metadata?: unknown}} R
 * @param {{addresses: string[], noun: string, headings: string[], cells: (record: R) => Markup[], children?: Markup}} props
 */
export function Listing({ addresses, noun, headings, cells, children }) {
  const [search, setSearch] = useState("");
  const [most, setMost] = useState(FIRST_ROWS);
  const wanted = search.trim().toLowerCase();
  const {
    value: found,
    error,
    isCurrent,
  } = useLoad(
    async (signal) => {
      /** @type {R[]} */
      const matches = [];
      for await (const record of itemsOfAll(addresses, signal)) {
        if (`${record.id} ${notesInLine(record.metadata)}`.toLowerCase().includes(wanted)) matches.push(record);
        if (matches.length > most) break;
      }
      return matches;
    },
    [String(addresses), wanted, most, useWrites()],
    wanted ? TYPING : 0,
  );
  const rows = found?.slice(0, most).map((record) => ({ key: record.id, cells: cells(record) }));
  return html`<section class="card stack listing" aria-busy=${!isCurrent}>
    <div class="actions">
      <input
        type="search"
        aria-label="Search the ${noun}"
        placeholder="Search by id, name or note"
        value=${search}
        onInput=${(/** @type {{currentTarget: HTMLInputElement}} */ { currentTarget }) => setSearch(currentTarget.value)}
      />
      ${children}
    </div>
    <${Refusal} error=${error} />
    ${
      rows &&
      (rows.length > 0
        ? html`<${Table} headings=${headings} rows=${rows} />`
        : html`<p class="muted">No ${noun} were found.</p>`)
    }
    ${
      found &&
      found.length > most &&
      html`<button type="button" class="link" onClick=${() => setMost(most * 4)}>Show more</button>`
    }
  </section>`;
}
