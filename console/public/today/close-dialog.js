// Closing the day: first what it would do, then what it did.

/** @import { Day } from "./day.js" */
import { path, send } from "../lib/api.js";
import { deadlineOf } from "../lib/orders.js";
import { callsOf } from "../lib/stops.js";
import { html, useState } from "../lib/ui.js";
import { seconds } from "../lib/units.js";
import { count, goods, listed } from "../lib/words.js";
import { DialogForm } from "../parts/dialog.js";
import { TimeField, timeIn } from "../parts/fields.js";
import { Bullets } from "../parts/layout.js";

/**
 * Now; or, if no earlier day is still open, when the last of today's routes must end.
 * @param {Day} day
 */
function usualEnd(day) {
  const now = day.now ?? 0;
  const ends = day.liveRoutes.map((route) => day.endOfHours(route)).filter(Number.isFinite);
  if (ends.some((end) => day.units.day(end) < day.units.today)) return now;
  return Math.max(now, ...ends.filter((end) => day.units.day(end) === day.units.today));
}

/**
 * @param {Day} day
 * @param {number} time
 */
function forecast(day, time) {
  const ending = day.overAt(time);
  const undone = new Set(
    callsOf(ending)
      .filter((call) => !call.completed)
      .map((call) => call.task ?? ""),
  );
  const waiting = new Set([...undone, ...day.openOrders.map(({ id }) => id)]);
  const expiring = [...waiting].filter((id) => deadlineOf(day.tasks.get(id)) <= time);
  const staying = day.liveRoutes.filter((route) => !ending.includes(route));
  return inWords([
    ["Routes that end", ending.map(({ vehicle }) => vehicle)],
    ["Orders that they leave undone", [...undone]],
    ["Orders that expire", expiring],
    ["Routes that go on, as their hours do", staying.map(({ vehicle }) => vehicle)],
  ]);
}

/** @param {[string, string[]][]} groups */
const inWords = (groups) => groups.filter(([, ids]) => ids.length > 0).map(([what, ids]) => `${what}: ${listed(ids)}.`);

/** @param {Closing} closing */
function account({ routes, reopened, expired, goods_aboard: aboard }) {
  const owed = aboard.map(
    ({ vehicle, cargo }) =>
      `${vehicle} must bring back ${listed(cargo.map((item) => `${item.task} (${goods(item)})`))}.`,
  );
  const orders = inWords([
    ["Open again", reopened.filter((id) => !expired.includes(id))],
    ["Expired", expired],
  ]);
  return [`${count(routes.length, "route")} ended.`, ...orders, ...owed];
}

/** @param {{day: Day, close: () => void}} props */
export function CloseDialog({ day, close }) {
  const usual = day.units.written(usualEnd(day));
  const [time, setTime] = useState(seconds(usual));
  const [closing, setClosing] = useState(/** @type {Closing | null} */ (null));
  const timeOfForm = (/** @type {FormData} */ form) => timeIn(form, "now", day.units, usual) ?? usual;

  /** @param {FormData} form */
  const follow = (form) => {
    try {
      setTime(seconds(timeOfForm(form)));
    } catch {
      // It is still being typed; submitting it will say what is wrong.
    }
  };
  /** @type {(form: FormData) => Promise<false>} */
  const submit = async (form) => {
    setClosing(await send(path`/v1/depots/${day.depotId}/close-day`, { now: timeOfForm(form) }));
    return false;
  };

  if (closing) {
    return html`<${DialogForm} title="The day is closed" close=${close} dismissal="OK"
      ><${Bullets} messages=${account(closing)}
    /><//>`;
  }
  const effects = forecast(day, time);
  return html`<${DialogForm}
    title="Close the day"
    close=${close}
    submit=${submit}
    onEdit=${follow}
    buttons=${html`<button class="danger">Close the day</button>`}
  >
    <div class="fields"><${TimeField} label="As of" name="now" time=${usual} units=${day.units} /></div>
    <${Bullets} messages=${[...effects, "No later plan starts before this time."]} />
  <//>`;
}
