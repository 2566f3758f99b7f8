// The link that a driver opens on a phone.

import { ask, path, remove } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { html } from "../lib/ui.js";
import { DialogForm, Refusal } from "../parts/dialog.js";
import { CopyButton } from "../parts/layout.js";

/** @param {{route: LiveRoute, close: () => void}} props */
export function LinkDialog({ route, close }) {
  const address = path`/v1/routes/${route.id}/link`;
  const { value: link, error } = useLoad((signal) => ask(address, {}, signal), []);

  const revoke = async () => {
    await remove(address);
    return `Every link to the route of ${route.vehicle} has stopped working.`;
  };
  const buttons = html`<button type="submit" class="danger">Revoke all its links</button>
    ${link && html`<${CopyButton} text=${link.url} />`}`;
  return html`<${DialogForm}
    title="The link for ${route.vehicle}"
    close=${close}
    dismissal="Close"
    submit=${revoke}
    buttons=${buttons}
  >
    <p>Send it to the driver alone. It needs no account, opens this one route, and ends with it.</p>
    <output class="address" aria-label="Link"
      >${link && html`<a href=${link.url} target="_blank" rel="noreferrer">${link.url}</a>`}</output
    >
    <${Refusal} error=${error} />
  <//>`;
}
