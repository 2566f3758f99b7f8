// Gives an order to a driver, once the dispatcher has seen what that costs.

/** @import { Day } from "./day.js" */
import { ApiError, ask, path, send } from "../lib/api.js";
import { useLoad } from "../lib/hooks.js";
import { html, useState } from "../lib/ui.js";
import { sentence } from "../lib/words.js";
import { DialogForm, Refusal } from "../parts/dialog.js";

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
    [task, vehicle],
    DWELL,
  );
  if (!isCurrent || !(value || error)) return null;
  if (!error) {
    const arrival = value.start == null ? "" : `, there at ${day.units.time(value.start)}`;
    return { fits: true, canForce: false, text: day.units.extraCost(value.cost) + arrival };
  }
  const rules = error instanceof ApiError && error.details.code === "does_not_fit" ? error.details.errors : null;
  const text = rules?.map(({ message }) => sentence(message)).join(" ") ?? error.message;
  return { fits: false, canForce: rules != null, text };
}

/** @param {{day: Day, task: string, to?: string, close: () => void}} props */
export function MoveDialog({ day, task, to, close }) {
  const candidates = [...day.lanes.keys()].filter((vehicle) => day.couldTake(vehicle, task));
  const [vehicle, setVehicle] = useState(to ?? candidates.at(0) ?? null);
  const verdict = useVerdict(day, task, vehicle);

  /** @param {FormData} form */
  const submit = async (form) => {
    await send(path`/v1/tasks/${task}/assign`, { vehicle, force: form.has("force") });
    return `${task} is with ${vehicle}.`;
  };
  const button = verdict?.canForce
    ? html`<button key="force" class="danger" name="force">Move it anyway</button>`
    : html`<button key="move" class="primary" disabled=${!verdict?.fits}>Move it</button>`;
  return html`<${DialogForm}
    title="Move ${task}"
    close=${close}
    submit=${submit}
    buttons=${button}
    onEdit=${(/** @type {FormData} */ form) => setVehicle(String(form.get("vehicle")))}
  >
    <label>
      To driver
      <select name="vehicle">
        ${candidates.map((id) => html`<option value=${id} selected=${id === vehicle}>${id}</option>`)}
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
