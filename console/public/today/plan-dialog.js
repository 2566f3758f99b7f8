// Starts a plan of the depot's open orders and live routes.

/** @import { Day } from "./day.js" */
import { get, path, send, settings } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { html } from "../lib/ui.js";
import { count, listed } from "../lib/words.js";
import { DialogForm, Refusal } from "../parts/dialog.js";
import { CheckField, NumberField, SelectField, TimeField, numberIn, textIn, timeIn } from "../parts/fields.js";

const WAYS = { osrm: "Along roads", haversine: "In straight lines" };

/** @param {{day: Day, close: () => void}} props */
export function PlanDialog({ day, close }) {
  const { units, state, depotId: depot } = day;
  /** The last plan's travel and rules hold for the next. */
  const last = useLoad(
    /** @returns {Promise<Partial<Problem>>} */
    async (signal) => (state.job == null ? {} : get(path`/v1/jobs/${state.job}/problem`, signal)),
    [],
  );
  const lastWay = last.value?.travel?.type ?? (state.job == null ? "osrm" : "haversine");
  const isReplan = day.liveRoutes.length > 0;
  const overdue = day.overAt(day.now ?? -1);
  const areYesterdays = overdue.every((route) => units.day(day.endOfHours(route)) < units.today);

  /** @param {FormData} form */
  const submit = async (form) => {
    const way = textIn(form, "way");
    const select = {
      depot,
      now: timeIn(form, "now", units),
      latest: timeIn(form, "latest", units),
      change_cost: numberIn(form, "change_cost"),
    };
    if (form.has("close")) await send(path`/v1/depots/${depot}/close-day`);
    const job = await send("/v1/jobs", {
      select,
      timezone: units.isDated ? units.zone.name : null,
      travel: way && way !== last.value?.travel?.type ? { type: way } : last.value?.travel,
      profiles: last.value?.profiles,
      rules: { ...last.value?.rules, balance: numberIn(form, "balance") },
      search: { time_limit: numberIn(form, "seconds") },
    });
    location.hash = `#/jobs/${job.id}`;
  };

  const covered = [count(day.openOrders.length, "open order")];
  if (isReplan) covered.push(count(day.liveRoutes.length, "live route"));
  const movePrice =
    units.isCostDistance && units.inMetres ? "Metres that moving an order must save" : "Cost of moving an order";
  return html`<${DialogForm}
    title="${isReplan ? "Re-plan" : "Plan"} ${depot}"
    close=${close}
    submit=${submit}
    buttons=${html`<button class="primary" disabled=${!last.value}>Make the plan</button>`}
  >
    <p>It covers ${listed(covered)}. Nothing changes until you dispatch it.</p>
    ${
      overdue.length > 0 &&
      html`<${CheckField}
        name="close"
        isChecked=${areYesterdays}
        label="First close the ${count(overdue.length, "route")} whose hours are over"
      />`
    }
    <div class="fields">
      <${NumberField} label="Seconds to search" name="seconds" value="5" min="0.1" required />
      ${last.value && html`<${NumberField} label="Even out the days (0 to 1)" name="balance" value=${last.value.rules?.balance} max="1" placeholder="0" />`}
      ${isReplan && html`<${NumberField} label=${movePrice} name="change_cost" placeholder="0" />`}
      ${
        settings.has_roads &&
        units.inMetres &&
        last.value &&
        lastWay in WAYS &&
        html`<${SelectField} label="Travel" name="way" options=${WAYS} value=${lastWay} />`
      }
    </div>
    <div class="fields">
      <${TimeField} label="As of, if not now" name="now" units=${units} />
      <${TimeField} label="Only up to" name="latest" units=${units} />
    </div>
    <${Refusal} error=${last.error} />
  <//>`;
}
