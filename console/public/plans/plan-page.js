// One plan: how the search is going, the routes, and what dispatching it would change.

/** @import { Shape } from "../scene/marks.js" */
/** @import { PlanScene } from "./follow.js" */
import { may } from "../lib/access.js";
import { download, path, send } from "../lib/api.js";
import { useTitle } from "../lib/hooks.js";
import { html } from "../lib/ui.js";
import { count, facts, moment, number, sentence } from "../lib/words.js";
import { Action, Bullets, Card, Figure, PageHead, Pill, Table } from "../parts/layout.js";
import { useChoice } from "../scene/choice.js";
import { MapCard } from "../scene/map.js";
import { Panel } from "../scene/panel.js";
import { Timeline } from "../scene/timeline.js";
import { Curve } from "./curve.js";
import { useJob } from "./follow.js";
import { JobStatus, planName } from "./names.js";
import { PlanPanel } from "./plan-panel.js";
import { WhomToTell } from "./whom-to-tell.js";

/** @type {Shape[]} */
const MAP_LEGEND = ["depot", "delivery", "pickup", "split", "origin", "destination", "unassigned"];
const TIMELINE_LEGEND = ["available", "load", "waiting", "depot", "stop"];

/** @type {Partial<Record<Job["status"], string>>} */
const WITHOUT_PLAN = { queued: "The job is waiting for a worker.", running: "The first plan is being made." };

/** @param {{job: Job}} props */
export const Replaced = ({ job }) =>
  html`<p class="notice warning">
    ${
      job.dispatched_at
        ? "This plan has been replaced, and its routes no longer hold. "
        : "Another plan was dispatched in its place. "
    }
    <a href="#/jobs/${job.replaced_by}">See the plan that holds</a>
  </p>`;

/** @param {{id: string, showDepot: (id: string) => void}} props */
export function PlanPage({ id, showDepot }) {
  const { job, scene } = useJob(id);
  const [choice, choose] = useChoice();
  useTitle(job ? planName(job) : "Plan");
  if (!job) return null;
  const adjusted = job.dispatch?.adjusted ?? [];
  const isOfLiveDay = job.ended_at != null && job.depot != null && !job.replaced_by;

  return html`<${PageHead}
      title=${html`Plan for ${planName(job)}<${JobStatus} job=${job} />`}
      subtitle=${facts(count(job.tasks, "order"), count(job.vehicles, "vehicle"), `made ${moment(job.created_at)}`)}
    >
      ${!job.replaced_by && html`<${Actions} job=${job} hasPlan=${scene != null} showDepot=${showDepot} />`}
    <//>
    ${job.replaced_by && html`<${Replaced} job=${job} />`}
    ${
      adjusted.length > 0 &&
      html`<${Card} title="Fitted to what happened meanwhile"
        ><${Bullets} messages=${adjusted.map(({ message }) => sentence(message))}
      /><//>`
    }
    ${
      !scene &&
      html`<${Card} title=${job.error ? "The job failed" : "No plan"}>
        <p>${job.error?.message ?? WITHOUT_PLAN[job.status] ?? "The job was stopped before it had a plan."}</p>
      <//>`
    }
    ${
      scene &&
      html`<${Totals} job=${job} scene=${scene} />
        ${
          scene.plan.warnings.length > 0 &&
          html`<section class="notice warning" aria-label="Warnings">
            <${Bullets} messages=${scene.plan.warnings.map(({ message }) => sentence(message))} />
          </section>`
        }
        ${isOfLiveDay && html`<${WhomToTell} job=${job} scene=${scene} />`}
        <div class="board">
          <${MapCard} ...${{ scene, choice, choose }} legend=${MAP_LEGEND} />
          <${Panel} ...${{ scene, choice, choose }}><${PlanPanel} ...${{ scene, choice, choose }} /><//>
          ${scene.routes.length > 0 && html`<${Timeline} ...${{ scene, choice, choose }} legend=${TIMELINE_LEGEND} />`}
        </div>
        <${LeftOut} scene=${scene} choose=${choose} />`
    }`;
}

/** @param {{job: Job, hasPlan: boolean, showDepot: (id: string) => void}} props */
function Actions({ job, hasPlan, showDepot }) {
  const address = path`/v1/jobs/${job.id}`;
  if (!job.ended_at) {
    if (!may(job.depot == null ? "solve" : "dispatch")) return null;
    return html`<${Action} class="primary" run=${() => send(`${address}/cancel`)}
      >${hasPlan ? "Stop and keep the best" : "Cancel"}<//
    >`;
  }
  if (!hasPlan) return null;
  const fileName = ["plan", job.depots?.join("-") || job.depot, job.day ?? job.id.slice(-8)].filter(Boolean).join("-");
  const save = (/** @type {string} */ format) => download(`${address}/plan?format=${format}`, `${fileName}.${format}`);
  const last = job.dispatched_at
    ? html`<a class="button primary" href="#/" onClick=${() => showDepot(job.depot ?? "")}>Follow the day</a>`
    : may("dispatch") && html`<${Action} class="primary" run=${() => send(`${address}/dispatch`)}>Dispatch<//>`;
  return html`${["CSV", "GeoJSON", "JSON"].map(
      (format) => html`<${Action} run=${() => save(format.toLowerCase())}>↓ ${format}<//>`,
    )}
    <a class="button" href="#/jobs/${job.id}/sheets">Driver sheets</a>
    ${job.depot != null && last}`;
}

/** @param {{job: Job, scene: PlanScene}} props */
function Totals({ job, scene: { plan, units } }) {
  const { tasks_unassigned: left, vehicles_used: used, tasks_split: split, distance, duration, cost } = plan.summary;
  const carriers = plan.summary.skip_cost ? `${number(plan.summary.skip_cost)} for those skipped` : "";
  return html`<div class="figures">
    <${Figure}
      name="Orders served"
      value="${number(job.tasks - left)} of ${number(job.tasks)}"
      isBad=${left > 0}
      note=${left > 0 ? `${number(left)} unassigned` : "none left out"}
    />
    <${Figure} name="Vehicles" value="${number(used)} of ${number(job.vehicles)}" note=${count(split, "split order")} />
    <${Figure} name="Distance" value=${units.distance(distance)} note=${facts(`cost ${number(cost)}`, carriers)} />
    <${Figure} name="Time on the road" value=${units.duration(duration)} note="with service and waiting" />
    ${job.progress && html`<${Curve} progress=${job.progress} />`}
  </div>`;
}

/** @param {{scene: PlanScene, choose: (choice: Choice) => void}} props */
function LeftOut({ scene, choose }) {
  const rows = scene.plan.unassigned.map((entry) => ({
    key: entry.task,
    cells: [
      html`<button type="button" class="link" onClick=${() => choose({ task: entry.task })}>${entry.task}</button>`,
      scene.goods(entry),
      html`<${Pill} status=${entry.reason.kind} />`,
      sentence(entry.reason.message),
      entry.remedy ? sentence(entry.remedy.message) : html`<span class="muted">none found</span>`,
    ],
  }));
  if (rows.length === 0) return null;
  return html`<${Card} title="Unassigned orders (${number(rows.length)})">
    <${Table} headings=${["Order", "Goods", "Kind", "Reason", "Remedy"]} rows=${rows} />
  <//>`;
}
