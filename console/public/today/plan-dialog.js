// Starts a plan of the open orders and live routes of the depot, and of any that are planned with it.

/** @import { Day } from "./day.js" */
import { get, path, send, settings } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { html, useState } from "../lib/ui.js";
import { count, listed } from "../lib/words.js";
import { DialogForm, Refusal } from "../parts/dialog.js";
import { CheckField, NumberField, SelectField, TickFields, TimeField } from "../parts/fields.js";
import { numberIn, textIn, ticksIn, timeIn } from "../parts/fields.js";
import { useDay } from "./follow.js";

const WAYS = { osrm: "Along roads", haversine: "In straight lines" };

/** @param {{day: Day, depots: string[]}} props `day` is that of all the `depots`. */
function Coverage({ day, depots }) {
  const isCovered = (/** @type {LiveRoute} */ route) => (route.depots ?? []).every((id) => depots.includes(id));
  const routes = day.liveRoutes.filter(isCovered);
  const leftOut = day.liveRoutes.filter((route) => !isCovered(route)).map(({ vehicle }) => vehicle);
  const covered = [count(day.openOrders.length, "open order")];
  if (routes.length > 0) covered.push(count(routes.length, "live route"));
  return html`<p>It covers ${listed(covered)}. Nothing changes until you dispatch it.</p>
    ${
      leftOut.length > 0 &&
      html`<p class="notice warning">Routes that also work for another depot stay as they are: ${listed(leftOut)}.</p>`
    }`;
}

/** @param {{depots: string[]}} props */
function JointCoverage({ depots }) {
  const day = useDay(...depots);
  return day ? html`<${Coverage} day=${day} depots=${depots} />` : html`<p>Counting the orders…</p>`;
}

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
  const others = day.depots.flatMap(({ id }) => (id == null || id === depot ? [] : [id]));
  const linked = day.liveRoutes.flatMap((route) => route.depots ?? []);
  const usual = others.filter((id) => linked.includes(id) || last.value?.depots?.some((own) => own.id === id));
  const [ticked, setTicked] = useState(/** @type {string[] | null} */ (null));
  const depots = [depot, ...(ticked ?? usual)];
  const isReplan = day.liveRoutes.length > 0;
  const overdue = day.overAt(day.now ?? -1);
  const areYesterdays = overdue.every((route) => units.day(day.endOfHours(route)) < units.today);

  /** @param {FormData} form */
  const submit = async (form) => {
    const way = textIn(form, "way");
    const select = {
      ...(depots.length > 1 ? { depots } : { depot }),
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

  const movePrice =
    units.isCostDistance && units.inMetres ? "Metres that moving an order must save" : "Cost of moving an order";
  const Covered = depots.length > 1 ? JointCoverage : Coverage;
  return html`<${DialogForm}
    title="${isReplan ? "Re-plan" : "Plan"} ${listed(depots)}"
    close=${close}
    submit=${submit}
    onEdit=${(/** @type {FormData} */ form) => last.value && setTicked(ticksIn(form, "depots"))}
    buttons=${html`<button class="primary" disabled=${!last.value}>Make the plan</button>`}
  >
    <${Covered} day=${day} depots=${depots} />
    ${
      last.value &&
      others.length > 0 &&
      html`<${TickFields} label="With one fleet, together with" name="depots" options=${others} ticked=${usual} />`
    }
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
