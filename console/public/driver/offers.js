// An offer, and the driver's answer. That is never kept for later, since the offer may be gone by then.

/** @import { Units } from "../lib/units.js" */
/** @import { Logbook } from "./logbook.js" */
/** @import { Sync } from "./sync.js" */
import { awaitsAnswer, nextStop } from "../lib/stops.js";
import { html, useState } from "../lib/ui.js";
import { amount, coordinates, count, money } from "../lib/words.js";
import { Field, textIn } from "../parts/fields.js";
import { answerOffer } from "./link.js";
import { useSteadyHand } from "./steady.js";
import { hoursOf, unitsOfTerms } from "./wording.js";

/** @typedef {Parameters<typeof answerOffer>[2]} Answer */

const NO_SIGNAL = "No signal, so your answer may not have arrived. Try again.";
/** @type {Record<string, string>} By the service's code. */
const REFUSALS = {
  offer_changed: "The offer has changed, so your answer did not count. Look at it again.",
  offer_expired: "Too late: that offer is no longer open.",
  offer_declined: "That offer has already been declined.",
  offer_accepted: "That offer is no longer open. What you have accepted stays.",
};

/** @param {{logbook: Logbook, sync: Sync}} props */
export function Offers({ logbook, sync }) {
  const { board, route: shown } = logbook.entries;
  const [refusal, setRefusal] = useState("");
  const offers = board?.items.filter(awaitsAnswer) ?? [];
  useSteadyHand(JSON.stringify([refusal, offers.map(gistOf)]));
  if (!board) return null;

  /** @type {(terms: RouteTerms, answer: Answer) => Promise<void>} */
  const send = async (terms, answer) => {
    try {
      const code = await answerOffer(logbook.token, terms, answer);
      setRefusal(code ? (REFUSALS[code] ?? "Your answer did not count. Call your dispatcher.") : "");
      const isDriving = shown != null && nextStop(shown.stops) != null;
      sync.look(!code && answer.verb === "accept" && !isDriving ? terms.id : undefined);
    } catch {
      setRefusal(NO_SIGNAL);
    }
  };
  return html`${
    refusal &&
    html`<div class="notice warning offer" role="alert">
      <p>${refusal}</p>
      <button type="button" onClick=${() => setRefusal("")}>OK</button>
    </div>`
  }
  ${offers.map((terms) => terms.offer && html`<${OfferCard} key=${terms.id} offer=${terms.offer} ...${{ terms, board, send }} />`)}`;
}

/** @param {RouteTerms} terms What a driver decides by. Its revision also goes up with their own taps. */
const gistOf = ({ id, offer, calls, distance, load }) => JSON.stringify([id, offer, calls, distance, load]);

/**
 * @param {object} props
 * @param {RouteTerms} props.terms
 * @param {Offer} props.offer
 * @param {DriverRoutes} props.board
 * @param {(terms: RouteTerms, answer: Answer) => Promise<void>} props.send
 */
function OfferCard({ terms, offer, board, send }) {
  const gist = gistOf(terms);
  const [firstGist] = useState(gist);
  // An answer takes two taps, and is dropped if the offer changes in between.
  const [begun, setBegun] = useState(/** @type {{verb: Answer["verb"], gist: string} | null} */ (null));
  const [isBusy, setBusy] = useState(false);
  const verb = begun?.gist === gist ? begun.verb : null;
  useSteadyHand(String(verb));
  const units = unitsOfTerms(terms, board);
  const { addition } = offer;

  /** @param {SubmitEvent} event */
  const submit = async (event) => {
    event.preventDefault();
    if (!verb || isBusy) return;
    const reason = textIn(new FormData(/** @type {HTMLFormElement} */ (event.currentTarget)), "reason");
    setBusy(true);
    await send(terms, { verb, reason: reason || undefined });
    setBusy(false);
  };
  return html`<section class="card stack offer-card" aria-label="Offer">
    <h3>${addition ? `Offer: ${count(addition.calls, "more stop")} on your route` : "Offer"}</h3>
    ${gist !== firstGist && html`<p class="notice warning">This offer has changed.</p>`}
    <h2>
      ${addition ? html`${money(addition.cost)} more <small>${money(offer.cost)} in all</small>` : money(offer.cost)}
    </h2>
    <${Terms} terms=${terms} offer=${offer} units=${units} unit=${board.unit} />

    ${
      verb
        ? html`<form class="stack" aria-busy=${isBusy} onSubmit=${submit}>
            ${verb === "decline" && html`<${Field} label="Why not? You need not say." name="reason" maxlength=${500} />`}
            <div class="pair">
              <button class=${verb === "accept" ? "primary" : "danger"}>Yes, ${verb}</button>
              <button type="button" onClick=${() => setBegun(null)}>Back</button>
            </div>
          </form>`
        : html`<div class="pair">
            <button type="button" onClick=${() => setBegun({ verb: "decline", gist })}>Decline</button>
            <button type="button" class="primary" onClick=${() => setBegun({ verb: "accept", gist })}>Accept</button>
          </div>`
    }
  </section>`;
}

/** @param {{terms: RouteTerms, offer: Offer, units: Units, unit?: string}} props */
function Terms({ terms, offer, units, unit }) {
  const { distance, detour, calls, load, area } = terms;
  const centre = area && coordinates(area.centre);
  const map = area?.centre.lat != null && `https://www.openstreetmap.org/#map=12/${area.centre.lat}/${area.centre.lon}`;
  const lines = {
    When: hoursOf(terms, units),
    Distance: distance != null && units.distance(distance),
    "Off your way": detour != null && units.distance(detour),
    Stops: calls,
    "Most aboard": amount(load, unit),
    Area:
      area &&
      html`within ${units.distance(area.radius)} of
      ${map ? html`<a href=${map} target="_blank" rel="noreferrer">${centre}</a>` : centre}`,
    "Answer by": units.expiry(offer),
  };
  return html`<dl class="notes">
    ${Object.entries(lines).map(
      ([name, value]) =>
        value &&
        html`<dt>${name}</dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;
}
