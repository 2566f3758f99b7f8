// The frame's word on who is signed in, for which tenant.

import { KEYS, actFor, me, signIn, signOut } from "../lib/access.js";
import { allItems, get } from "../lib/api.js";
import { useLoad, useWrites } from "../lib/hooks.js";
import { held } from "../lib/key.js";
import { html } from "../lib/ui.js";
import { Action } from "../parts/layout.js";

/** The tenants that the operator can choose from, and whether there is any other tenant or any key to speak of. */
export function useAccount() {
  const { value: tenants = [] } = useLoad(
    /** @returns {Promise<Tenant[]>} */
    async (signal) => (me.operator ? allItems("/v1/tenants?", signal) : []),
    [],
  );
  const isPlain = held.key == null && tenants.length <= 1;
  const { value: hasKeys } = useLoad(
    async (signal) => isPlain && (await get(`${KEYS}?limit=1`, signal)).items.length > 0,
    [useWrites()],
  );
  return { tenants, isInUse: !isPlain || hasKeys === true };
}

/** @param {{tenants: Tenant[]}} props */
const TenantPicker = ({ tenants }) =>
  html`<select
    aria-label="Tenant"
    onChange=${(/** @type {{currentTarget: HTMLSelectElement}} */ { currentTarget }) => actFor(currentTarget.value)}
  >
    ${tenants.map(
      ({ id, name }) =>
        html`<option value=${id} selected=${id === me.tenant}>${name ? `${name} (${id})` : id}</option>`,
    )}
  </select>`;

/** @param {{tenants: Tenant[]}} props */
export function Account({ tenants }) {
  const tenant = me.name ?? me.tenant;
  const caller = me.key?.name ?? "Operator";
  return html`<section class="actions account" aria-label="Account">
    ${tenants.length > 1 ? html`<${TenantPicker} tenants=${tenants} />` : html`<strong title=${tenant}>${tenant}</strong>`}
    <span title=${caller}>${caller}</span>
    <${Action} run=${held.key ? signOut : signIn}>${held.key ? "Sign out" : "Sign in"}<//>
  </section>`;
}
