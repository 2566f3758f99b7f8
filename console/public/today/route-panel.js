// One driver of the day: the stops, news of them, and the driver's link.

/** @import { Lane } from "../scene/scene.js" */
/** @import { Day } from "./day.js" */
import { path, send } from "../lib/api.js";
import { canBeDone, isLive } from "../lib/stops.js";
import { html } from "../lib/ui.js";
import { timeOf } from "../lib/units.js";
import { amount, facts, goods, listed, mishap, sentence, stopName } from "../lib/words.js";
import { openDialog } from "../parts/dialog.js";
import { Action, Pill, Swatch } from "../parts/layout.js";
import { Notes } from "../parts/notes.js";
import { editDriver } from "../records/driver-dialog.js";
import { Icon } from "../scene/marks.js";
import { BreakLines, Heading } from "../scene/panel.js";
import { CompleteDialog } from "./complete-dialog.js";
import { DropDialog } from "./drop-dialog.js";
import { LinkDialog } from "./link-dialog.js";

/** @param {{day: Day, lane: Lane<LiveRoute>, choose: (choice: Choice) => void}} props */
export function RoutePanel({ day, lane: { vehicle, record, routes, colour }, choose }) {
  const about =
    record && facts(`holds ${amount(record.capacity, record.unit)}`, day.units.spans(record.availability.slice(0, 3)));
  return html`<${Heading} choose=${choose}><${Swatch} colour=${colour} />${vehicle}<//>
    ${
      record &&
      html`<p class="muted">${about} · <${Action} class="link" run=${() => editDriver(day, vehicle)}>Edit<//></p>`
    }
    <${Notes} metadata=${record?.metadata} />
    ${routes.length === 0 && html`<p>No route yet. Drag an order to this driver's row, or plan again.</p>`}
    ${routes.map(
      (route) =>
        html`<div key=${route.id} class="actions">
            <${Pill} status=${route.status} />
            ${
              isLive(route) &&
              html`<button type="button" onClick=${() => openDialog(LinkDialog, { route })}>Driver's link</button>
                <button type="button" onClick=${() => openDialog(DropDialog, { route })}>Drop out</button>`
            }
          </div>
          ${route.depots && html`<p class="muted">Works for the depots ${listed(route.depots)}.</p>`}
          ${route.warnings?.map(({ message }) => html`<p class="notice warning">${sentence(message)}</p>`)}
          <ol>
            ${route.stops.map((stop) => html`<${StopLine} key=${stop.id} ...${{ day, route, stop, choose }} />`)}
          </ol>`,
    )}`;
}

/** @param {{day: Day, route: LiveRoute, stop: LiveStop, choose: (choice: Choice) => void}} props */
function StopLine({ day, route, stop, choose }) {
  const { task, type, completed } = stop;
  const name = task ?? stopName(stop);
  const role = day.roleOf(stop);
  const fullName = role ? `the ${role} of ${name}` : name;
  const isLate = day.isLate(stop);
  const detail = task != null && facts(role, mishap(stop) || goods(stop, day.tasks.get(task)?.unit));
  const cells = html`<${Icon} shape=${completed ? "done" : type} colour=${day.colourOf(route.vehicle)} />
    <span class="name">${name} <small class=${stop.shortfall ? "bad" : "muted"}>${detail}</small></span>
    <span class=${isLate ? "bad" : "muted"}>${isLate && "late "}${day.units.time(timeOf(stop))}</span>`;
  const isLastDone = stop === route.stops.findLast((other) => other.completed) && type !== "origin";
  const reopen = () => send(path`/v1/routes/${route.id}/stops/${stop.id}/reopen`);
  return html`<${BreakLines} route=${route} stop=${stop} units=${day.units} />
    <li class="stop" draggable=${task != null && !completed} data-task=${task}>
      ${
        task == null
          ? html`<div class="line">${cells}</div>`
          : html`<button type="button" class="line" onClick=${() => choose({ task })}>${cells}</button>`
      }
      ${
        isLastDone &&
        route.status !== "withdrawn" &&
        html`<${Action} class="small" aria-label="Reopen ${fullName}" run=${reopen}>Reopen<//>`
      }
      ${
        isLive(route) &&
        canBeDone(route.stops, stop) &&
        html`<button
          type="button"
          class="small"
          aria-label="Complete ${fullName}"
          onClick=${() => openDialog(CompleteDialog, { day, route, stop })}
        >
          Done…
        </button>`
      }
    </li>`;
}
