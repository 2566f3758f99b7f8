// A route's offer and pay, and what a dispatcher can do about them.

/** @import { Day } from "./day.js" */
import { may } from "../lib/access.js";
import { allItems, path, remove, send, versionOf } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { awaitsAnswer, firmPay, isLive } from "../lib/stops.js";
import { html } from "../lib/ui.js";
import { count, facts, money } from "../lib/words.js";
import { DialogForm, openDialog } from "../parts/dialog.js";
import { Field, textIn } from "../parts/fields.js";
import { Action } from "../parts/layout.js";

const MOST_REFUSALS = 3;

/** @param {Offer} offer */
const termsOf = ({ cost, addition }) =>
  addition ? `${count(addition.calls, "more stop")} for ${money(addition.cost)} more` : `the route for ${money(cost)}`;

/** @param {{route: LiveRoute, offer: Offer, close: () => void}} props For a driver who answers on the telephone. */
function AnswerDialog({ route: { id, vehicle, revision }, offer, close }) {
  /** @param {FormData} form */
  const submit = async (form) => {
    const isAccepted = form.get("answer") === "accept";
    const body = isAccepted ? { revision } : { revision, reason: textIn(form, "reason") || undefined };
    await send(path`/v1/routes/${id}/${isAccepted ? "accept" : "decline"}`, body);
    return `${vehicle} has ${isAccepted ? "accepted" : "declined"}.`;
  };
  const buttons = html`<button name="answer" value="decline">Declines</button>
    <button name="answer" value="accept" class="primary">Accepts</button>`;
  return html`<${DialogForm} title="What does ${vehicle} say?" ...${{ close, submit, buttons }}>
    <p>The offer is ${termsOf(offer)}. What is declined is not offered to this driver again.</p>
    <${Field} label="Reason for declining" name="reason" />
  <//>`;
}

/** @param {{day: Day, route: LiveRoute}} props */
export function OfferAndPay({ day: { units }, route }) {
  const { offer, cost, distance, duration } = route;
  const isAmended = offer?.status === "accepted" && offer.cost !== cost;
  const pay = facts(
    cost != null && `${isLive(route) ? "Pays" : "Paid"} ${money(firmPay(route))}`,
    isAmended && `accepted at ${money(offer.cost)}`,
    distance != null && units.distance(distance),
    units.duration(duration),
  );
  return html`<p class="muted">${pay}</p>
    ${
      offer &&
      awaitsAnswer(route) &&
      html`<p class="notice warning">
        Offered ${termsOf(offer)}, until ${units.expiry(offer)}.
        ${may("dispatch") && html`<${Action} class="link" run=${() => openDialog(AnswerDialog, { route, offer })}>Answer for the driver<//>`}
      </p>`
    }`;
}

/** @param {{day: Day, vehicle: string}} props The latest of today, and of the days ahead. */
export function RefusedOffers({ day: { units, state }, vehicle }) {
  const midnight = units.isDated ? units.zone.instant(`${units.today}T12:00`) - 12 * 3600 : 0;
  const address = path`/v1/routes?status=canceled&vehicle=${vehicle}&from=${midnight}`;
  /** @type {{value?: LiveRoute[]}} */
  const { value: canceled = [] } = useLoad((signal) => allItems(address, signal), [address, state.cursor]);
  const own = canceled.flatMap((route) => (route.vehicle === vehicle && route.offer) || []);
  return own
    .filter(({ status }) => status !== "accepted")
    .slice(-MOST_REFUSALS)
    .map(({ status, cost, reason }) => {
      const outcome = status === "declined" ? "was declined" : "got no answer";
      return html`<p class="muted">An offer for ${money(cost)} ${outcome}${reason ? `: “${reason}”` : "."}</p>`;
    });
}

/** @param {{route: LiveRoute}} props An offer is frozen in any case. */
export function FreezeButton({ route }) {
  const address = path`/v1/routes/${route.id}/freeze`;
  const version = versionOf(route);
  if (route.offer) return null;
  return route.frozen
    ? html`<${Action} run=${() => remove(address, version)}>Unfreeze<//>`
    : html`<${Action} run=${() => send(address, {}, { version })}>Freeze<//>`;
}
