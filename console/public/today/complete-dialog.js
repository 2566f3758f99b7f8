// The dispatcher reports a stop for a driver.

/** @import { Day } from "./day.js" */
import { path, send } from "../lib/api.js";
import { otherEndOf } from "../lib/stowage.js";
import { html, useState } from "../lib/ui.js";
import { goods, stopName } from "../lib/words.js";
import { DialogForm } from "../parts/dialog.js";
import { SelectField, TimeField, textIn, timeIn } from "../parts/fields.js";
import { HandoverFields, handoverIn } from "../parts/handover.js";

/** @type {Partial<Record<Stop["type"], string>>} */
const SHORT_SHIPMENT = {
  pickup: "What was not picked up is open again, and comes off the delivery.",
  delivery: "What was not handed over rides to the depot, and waits there for another try.",
};

/** @param {{day: Day, route: LiveRoute, stop: LiveStop, close: () => void}} props */
export function CompleteDialog({ day, route, stop, close }) {
  const [outcome, setOutcome] = useState("done");
  const unit = day.tasks.get(stop.task ?? "")?.unit;
  const outcomes = { done: `Done: ${goods(stop, unit)}`, partly: "Partly done", failed: "Failed" };
  const sequel =
    (otherEndOf(route.stops, stop) && SHORT_SHIPMENT[stop.type]) ?? "What was not handed over is open again.";

  /** @param {FormData} form */
  const submit = async (form) => {
    const handover = outcome === "partly" ? handoverIn(form, stop) : { failed: outcome === "failed" };
    const completion = { ...handover, time: timeIn(form, "time", day.units) };
    await send(path`/v1/routes/${route.id}/stops/${stop.id}/complete`, completion);
  };
  return html`<${DialogForm}
    title="${route.vehicle}: ${stopName(stop)}"
    close=${close}
    submit=${submit}
    onEdit=${(/** @type {FormData} */ form) => setOutcome(textIn(form, "outcome") || "done")}
    buttons=${html`<button class="primary" autofocus>Complete the stop</button>`}
  >
    <div class="fields">
      ${
        stop.task != null &&
        html`<${SelectField} label="Outcome" name="outcome" options=${outcomes} value=${outcome} />`
      }
      ${outcome === "partly" && html`<${HandoverFields} stop=${stop} unit=${unit} />`}
      <${TimeField}
        label=${day.units.isDated ? "When, if not just now" : "When, if not as estimated"}
        name="time"
        units=${day.units}
      />
    </div>
    ${outcome !== "done" && html`<p class="muted">${sequel}</p>`}
  <//>`;
}
