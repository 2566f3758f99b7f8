// Closing the day: first what the service says that it would do, then what it did.

/** @import { Day } from "./day.js" */
import { askVersioned, path, send } from "../lib/api.js";
import { useLoad, useWrites } from "../lib/hooks.js";
import { html, useState } from "../lib/ui.js";
import { seconds } from "../lib/units.js";
import { allListed, count } from "../lib/words.js";
import { DialogForm, Refusal } from "../parts/dialog.js";
import { TimeField, timeIn } from "../parts/fields.js";
import { Bullets, Names } from "../parts/layout.js";
import { readAgain } from "./follow.js";

/** Milliseconds for which the time must rest before the service is asked. */
const TYPING = 250;

/** @param {[string, string[]][]} groups */
const inWords = (groups) =>
  groups.filter(([, names]) => names.length > 0).map(([what, names]) => html`${what}: <${Names} names=${names} />.`);

/**
 * @param {Day} day
 * @param {Closing} closing
 * @returns {[string, string[]][]}
 */
const goodsOwed = (day, closing) =>
  closing.goods_aboard.map(({ vehicle, cargo }) => [`${vehicle} must bring back`, day.cargoNames(cargo)]);

/**
 * @param {Day} day
 * @param {Closing} closing
 */
function forecast(day, closing) {
  /** @param {LiveRoute} route */
  const named = ({ vehicle, depots = [] }) => {
    const others = depots.filter((depot) => depot !== day.depotId);
    return others.length > 0 ? `${vehicle} (also at ${allListed(others)})` : vehicle;
  };
  const ends = (/** @type {LiveRoute} */ { id }) => closing.routes.includes(id);
  const isIdle = closing.routes.length + closing.expired.length === 0;
  return [
    ...(isIdle ? ["No route ends, and no order expires."] : []),
    ...inWords([
      ["Routes that end", day.liveRoutes.filter(ends).map(named)],
      ["Orders that they leave undone", closing.reopened],
      ["Orders that expire", closing.expired],
      ...goodsOwed(day, closing),
      ["Routes that go on, as their hours do", day.liveRoutes.filter((route) => !ends(route)).map(named)],
    ]),
  ];
}

/**
 * @param {Day} day
 * @param {Closing} closing
 */
const account = (day, closing) => [
  `${count(closing.routes.length, "route")} ended.`,
  ...inWords([
    ["Open again", closing.reopened.filter((id) => !closing.expired.includes(id))],
    ["Expired", closing.expired],
    ...goodsOwed(day, closing),
  ]),
];

/** @param {{day: Day, close: () => void}} props */
export function CloseDialog({ day, close }) {
  const { units } = day;
  const address = path`/v1/depots/${day.depotId}/close-day`;
  const [draft, setDraft] = useState(/** @type {FormData | null} */ (null));
  const [closing, setClosing] = useState(/** @type {Closing | null} */ (null));
  const trial = useLoad(
    /** @returns {Promise<{record: Closing, version?: string, day: Day} | null>} */
    async (signal) => {
      if (closing) return null;
      const asOf = { now: draft ? timeIn(draft, "now", units) : undefined };
      return { ...(await askVersioned(`${address}?dry_run=true`, asOf, signal)), day: await readAgain(day, signal) };
    },
    [draft, closing, useWrites()],
    draft ? TYPING : 0,
  );
  const shown = trial.isCurrent ? trial.value : null;

  /** @type {() => Promise<false>} */
  const submit = async () => {
    if (shown) setClosing(await send(address, { now: shown.record.now }, { version: shown.version }));
    return false;
  };

  if (closing) {
    return html`<${DialogForm} title="The day is closed" close=${close} dismissal="OK">
      <${Bullets} messages=${account(day, closing)} />
    <//>`;
  }
  const until = shown?.record.now;
  const isAhead = until != null && seconds(until) > (shown?.day.now ?? Infinity);
  return html`<${DialogForm}
    title="Close the day"
    close=${close}
    submit=${submit}
    onEdit=${setDraft}
    buttons=${html`<button class="danger" disabled=${!shown}>Close the day</button>`}
  >
    <div class="fields"><${TimeField} label="As of, if not now" name="now" units=${units} /></div>
    ${shown && html`<${Bullets} messages=${forecast(shown.day, shown.record)} />`}
    ${!trial.isCurrent && html`<p class="muted">Working it out…</p>`}
    ${isAhead && html`<p class="notice warning">That is later than now. Nothing can then be planned before ${units.time(until)}.</p>`}
    <${Refusal} error=${trial.isCurrent ? trial.error : null} />
  <//>`;
}
