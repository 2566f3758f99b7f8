// Creates a key, and shows it for the only time.

import { KEYS } from "../lib/access.js";
import { send } from "../lib/api.js";
import { html, useState } from "../lib/ui.js";
import { DialogForm } from "../parts/dialog.js";
import { CheckField, Field, textIn, ticksIn } from "../parts/fields.js";
import { CopyButton } from "../parts/layout.js";

/** @type {Record<Exclude<Scope, "read">, string>} */
const SCOPES = {
  orders: "add, change and quote orders",
  solve: "solve problems that it sends",
  dispatch: "all but keys and erasure",
  admin: "everything",
};

/** @param {{close: () => void}} props */
export function KeyDialog({ close }) {
  const [created, setCreated] = useState(/** @type {{name: string, key: string} | null} */ (null));

  /** @type {(form: FormData) => Promise<false>} */
  const submit = async (form) => {
    const ticked = ticksIn(form, "scopes");
    setCreated(await send(KEYS, { name: textIn(form, "name"), scopes: ticked.length > 0 ? ticked : ["read"] }));
    return false;
  };

  if (created) {
    return html`<${DialogForm}
      title="The key for ${created.name}"
      close=${close}
      dismissal="Close"
      buttons=${html`<${CopyButton} text=${created.key} />`}
    >
      <p class="notice warning">Copy it now. It is not shown again.</p>
      <output class="address secret" aria-label="Key">${created.key}</output>
    <//>`;
  }
  return html`<${DialogForm}
    title="Create a key"
    close=${close}
    submit=${submit}
    buttons=${html`<button class="primary">Create the key</button>`}
  >
    <${Field} label="Name" name="name" placeholder="who or what will use it" required />
    <fieldset class="group stack">
      <legend>Scopes</legend>
      <${CheckField} label="read: see all but keys, as every key may" name="read" isChecked disabled />
      ${Object.entries(SCOPES).map(
        ([scope, meaning]) => html`<${CheckField} label="${scope}: ${meaning}" name="scopes" value=${scope} />`,
      )}
    </fieldset>
  <//>`;
}
