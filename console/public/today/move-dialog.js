// Gives an order to a driver, once the dispatcher has seen what that costs.

/** @import { Day } from "./day.js" */
import { ApiError, ask, path, send, versionOf } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { html, useState } from "../lib/ui.js";
import { allListed, sentence } from "../lib/words.js";
import { DialogForm, Overtaken, Refusal } from "../parts/dialog.js";
import { isUnfinished } from "../records/order-actions.js";
import { useShownDay } from "./follow.js";

/** Milliseconds. Passing over a driver on the way to another asks nothing. */
const DWELL = 120;

/**
 * What giving `task` to `vehicle` would mean, in words. Null while that is not known.
 * @param {Day} day
 * @param {string | null} task
 * @param {string | null} vehicle
 */
export function useVerdict(day, task, vehicle) {
  const { value, error, isCurrent } = useLoad(
    async (signal) => task && vehicle && ask(path`/v1/tasks/${task}/quote`, { vehicle }, signal),
    [task, vehicle, day.tasks.get(task ?? "")?.version],
    DWELL,
  );
  if (!isCurrent || !(value || error)) return null;
  if (!error) {
    const arrival = value.start == null ? "" : `, there at ${day.units.time(value.start)}`;
    const terms = { availability: value.availability, window: value.window };
    return { fits: true, canForce: false, terms, text: day.units.extraCost(value.cost) + arrival };
  }
  const rules = error instanceof ApiError && error.details.code === "does_not_fit" ? error.details.errors : null;
  const text = rules?.map(({ message }) => sentence(message)).join(" ") ?? error.message;
  return { fits: false, canForce: rules != null, text };
}

/** @param {{day: Day, task: string, to?: string, close: () => void}} props */
export function MoveDialog({ day: opened, task, to, close }) {
  const { day, refresh } = useShownDay(opened);
  const order = day.tasks.get(task);
  const candidates = [...day.lanes.keys()].filter((vehicle) => day.couldTake(vehicle, task));
  const [wanted, setVehicle] = useState(to);
  const vehicle = candidates.find((id) => id === wanted) ?? candidates.at(0) ?? null;
  const verdict = useVerdict(day, task, vehicle);
  if (!order || !isUnfinished(order)) {
    return html`<${Overtaken} title="Move ${task}" close=${close}>This order has ended meanwhile.<//>`;
  }
  const holders = new Set(day.visitsOf(task).flatMap(({ route, stop }) => (stop.completed ? [] : [route.vehicle])));

  /** @param {FormData} form */
  const submit = async (form) => {
    const assignment = { vehicle, force: form.has("force"), ...verdict?.terms };
    await send(path`/v1/tasks/${task}/assign`, assignment, { version: versionOf(order) });
    return `${task} is with ${vehicle}.`;
  };
  const button = verdict?.canForce
    ? html`<button key="force" class="danger" name="force">Move it anyway</button>`
    : html`<button key="move" class="primary" disabled=${!verdict?.fits}>Move it</button>`;
  return html`<${DialogForm}
    title="Move ${task}"
    close=${close}
    submit=${submit}
    refresh=${refresh}
    buttons=${button}
    onEdit=${(/** @type {FormData} */ form) => setVehicle(String(form.get("vehicle")))}
  >
    ${holders.size > 0 && html`<p class="muted">It is now with ${allListed([...holders])}.</p>`}
    <label>
      To driver
      <select name="vehicle">
        ${candidates.map((id) => html`<option key=${id} value=${id} selected=${id === vehicle}>${id}</option>`)}
      </select>
    </label>
    ${
      vehicle == null
        ? html`<${Refusal} error=${new Error("No other driver has hours ahead.")} />`
        : html`<p role="status" class="notice ${verdict && (verdict.fits ? "good" : "warning")}">
            ${verdict?.text ?? "Working it out…"}
          </p>`
    }
  <//>`;
}
