// The links that a driver opens on a phone.

import { ask, path, remove } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { html } from "../lib/ui.js";
import { DialogForm, Refusal, openDialog } from "../parts/dialog.js";
import { CopyButton } from "../parts/layout.js";

/** @param {LiveRoute} route */
export const showRouteLink = ({ id, vehicle }) =>
  openDialog(LinkDialog, {
    address: path`/v1/routes/${id}/link`,
    title: `The link for ${vehicle}`,
    reach: "opens this one route, and ends with it",
    revoked: `Every link to the route of ${vehicle} has stopped working.`,
  });

/** @param {string} vehicle */
export const showLastingLink = (vehicle) =>
  openDialog(LinkDialog, {
    address: path`/v1/vehicles/${vehicle}/link`,
    title: `The lasting link for ${vehicle}`,
    reach: "opens their offers, routes, idle time and earnings, and lasts until you revoke it",
    revoked: `Every lasting link of ${vehicle} has stopped working.`,
  });

/** @param {{address: string, title: string, reach: string, revoked: string, close: () => void}} props */
function LinkDialog({ address, title, reach, revoked, close }) {
  const { value: link, error } = useLoad((signal) => ask(address, {}, signal), []);
  const revoke = () => remove(address).then(() => revoked);
  const buttons = html`<button type="submit" class="danger">Revoke all its links</button>
    ${link && html`<${CopyButton} text=${link.url} />`}`;
  return html`<${DialogForm} dismissal="Close" submit=${revoke} ...${{ title, close, buttons }}>
    <p>Send it to the driver alone. It needs no account, ${reach}.</p>
    <output class="address" aria-label="Link"
      >${link && html`<a href=${link.url} target="_blank" rel="noreferrer">${link.url}</a>`}</output
    >
    <${Refusal} error=${error} />
  <//>`;
}
