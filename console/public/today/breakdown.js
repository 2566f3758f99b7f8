// Where a vehicle broke down: the field that asks for it, and the dialog that corrects it.

/** @import { Day } from "./day.js" */
import { items, path, send, versionOf } from "../lib/api.js";
import { distanceBetween } from "../lib/distance.js";
import { useRecord } from "../lib/hooks.js";
import { isSamePlace } from "../lib/orders.js";
import { html, useState } from "../lib/ui.js";
import { coordinates } from "../lib/words.js";
import { DialogForm, openDialog } from "../parts/dialog.js";
import { CheckField, PlaceField, placeIn } from "../parts/fields.js";

/** Metres. No detour of this length is worth a question. */
const NEAR = 5000;

/**
 * @param {FormData} form
 * @param {LiveRoute} route
 */
export const breakdownIn = (form, route) => placeIn(form, "goods_at", route.stops[0].location);

/**
 * How far the position in `draft` is from the nearest stop. Zero unless that is further than the route itself reaches.
 * @param {FormData} draft
 * @param {LiveRoute} route
 */
function strayIn(draft, route) {
  const distancesFrom = (/** @type {Place} */ from) =>
    route.stops.map(({ location }) => distanceBetween(from, location));
  try {
    const place = breakdownIn(draft, route);
    if (!place) return 0;
    const reach = Math.max(place.lat == null ? 0 : NEAR, ...distancesFrom(route.stops[0].location));
    const nearest = Math.min(...distancesFrom(place));
    return nearest > reach ? nearest : 0;
  } catch {
    // It is still being typed; submitting it will say what is wrong.
    return 0;
  }
}

/** @param {{day: Day, route: LiveRoute, label: string, draft: FormData | null, required?: boolean}} props */
export function BreakdownField({ day, route, label, draft, required }) {
  const stray = draft ? strayIn(draft, route) : 0;
  const like = (route.stops.findLast((stop) => stop.completed) ?? route.stops[0]).location;
  return html`<${PlaceField} label=${label} name="goods_at" place=${route.goods_at} like=${like} required=${required} />
    ${
      stray > 0 &&
      html`<div key=${stray} class="notice warning stack" role="status">
        <p>That is ${day.units.distance(stray)} from the nearest stop of this route. Is it typed right?</p>
        <${CheckField} label="Yes, it is that far away" name="is_far" required />
      </div>`
    }`;
}

/** @param {{day: Day, route: LiveRoute, close: () => void}} props */
export function BreakdownDialog({ day, route: shown, close }) {
  const address = path`/v1/routes/${shown.id}`;
  const { record: route, refresh } = useRecord(address, { record: shown });
  const [draft, setDraft] = useState(/** @type {FormData | null} */ (null));

  /** @param {FormData} form */
  const submit = async (form) => {
    await send(`${address}/goods-at`, { location: breakdownIn(form, route) }, { version: versionOf(route) });
    return "The position is corrected.";
  };
  return html`<${DialogForm}
    title="Where ${route.vehicle} broke down"
    ...${{ submit, refresh, close }}
    onEdit=${setDraft}
    buttons=${html`<button class="primary">Save the position</button>`}
  >
    ${route.goods_at && html`<p class="muted">It is stored as ${coordinates(route.goods_at)}.</p>`}
    <${BreakdownField} ...${{ day, route, draft }} label="The goods wait at" required />
  <//>`;
}

/**
 * The route that left the goods may be of an earlier day, so it is asked for.
 * @param {Day} day
 * @param {WaitingGoods} lot
 */
export async function correctBreakdown(day, lot) {
  for await (const route of items(path`/v1/routes?depot=${day.depotId}&status=withdrawn`)) {
    if (route.goods_at && isSamePlace(route.goods_at, lot.location)) return openDialog(BreakdownDialog, { day, route });
  }
  throw new Error("No stored route of this depot broke down there.");
}
