// The keys of the tenant in hand.

import { KEYS, me } from "../lib/access.js";
import { allItems, path, remove, settings } from "../lib/api.js";
import { useLoad, useTitle, useWrites } from "../lib/hooks.js";
import { html } from "../lib/ui.js";
import { facts, moment } from "../lib/words.js";
import { Refusal, confirmFirst, openDialog } from "../parts/dialog.js";
import { Action, PageHead, Pill, Table } from "../parts/layout.js";
import { KeyDialog } from "./key-dialog.js";

const HEADINGS = ["Name", "Scopes", "Created", "Last used", ""];

/** @param {TenantKey} key */
const isOwn = ({ id }) => id === me.key?.id;

/** @param {TenantKey} key */
const lastUse = ({ last_used_at: instant }) => (instant ? moment(instant) : "never");

/** @param {TenantKey} key */
function revoke(key) {
  const address = KEYS + path`/${key.id}`;
  confirmFirst({
    address,
    shown: { record: key },
    standing: () => facts(`Scopes: ${key.scopes.join(", ")}`, `last used: ${lastUse(key)}`),
    title: `Revoke ${key.name}?`,
    text: "Whoever uses it is shut out within seconds. It cannot be brought back.",
    warning: isOwn(key) ? "You are signed in with this key, and will need another to get back in." : undefined,
    verb: "Revoke the key",
    run: () => remove(address).then(() => `${key.name} is revoked.`),
  });
}

/** @param {TenantKey} key */
const row = (key) => ({
  key: key.id,
  cells: [
    html`<strong>${key.name}</strong> ${isOwn(key) && html`<${Pill} status="yours" />`}`,
    key.scopes.join(", "),
    moment(key.created_at),
    lastUse(key),
    html`<div class="actions end">
      <${Action} class="small" aria-label="Revoke ${key.name}" run=${() => revoke(key)}>Revoke<//>
    </div>`,
  ],
});

export function KeysPage() {
  useTitle("Keys");
  const { value: keys, error } = useLoad((signal) => allItems(`${KEYS}?`, signal), [useWrites()]);
  return html`<${PageHead} title="Keys of ${me.name ?? me.tenant}">
      <button type="button" class="primary" onClick=${() => openDialog(KeyDialog, {})}>Create a key</button>
    <//>
    ${
      !settings.needs_key &&
      html`<p class="notice warning">
        This service runs without <code>--api-key</code>, so whoever reaches it without a key may do everything.
      </p>`
    }
    <${Refusal} error=${error} />
    ${
      keys &&
      html`<section class="card">
        ${
          keys.length > 0
            ? html`<${Table} headings=${HEADINGS} rows=${keys.map(row)} />`
            : html`<p class="muted">There are no keys yet.</p>`
        }
      </section>`
    }`;
}
