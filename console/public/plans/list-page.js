// All plans, the newest first, kept up to date.

import { may } from "../lib/access.js";
import { get, keepTrying, path, pause, send } from "../lib/api.js";
import { useTitle, useWork } from "../lib/hooks.js";
import { html, useState } from "../lib/ui.js";
import { moment, number } from "../lib/words.js";
import { Action, PageHead, Table } from "../parts/layout.js";
import { JobStatus, planName } from "./names.js";

const PAGE = 50;
const HEADINGS = ["Plan", "Status", "Made", "Orders", "Vehicles", "Cost", "Unassigned"];

export async function solveExample() {
  const job = await send("/v1/jobs", await get("/console/example.json"));
  location.hash = `#/jobs/${job.id}`;
}

/** @param {Job} job */
function row(job) {
  const { id, created_at: createdAt, tasks, vehicles, summary } = job;
  const cells = [
    html`<a href="#/jobs/${id}"><strong>${planName(job)}</strong></a>`,
    html`<${JobStatus} job=${job} />`,
    moment(createdAt),
    number(tasks),
    summary ? `${number(summary.vehicles_used)} of ${number(vehicles)}` : number(vehicles),
    summary && number(summary.cost),
    summary &&
      html`<span class=${summary.tasks_unassigned > 0 ? "bad" : ""}>${number(summary.tasks_unassigned)}</span>`,
  ];
  return { key: id, cells };
}

/** @param {{id: string}} props The id is the cursor of an older page. */
export function ListPage({ id: cursor }) {
  useTitle("Plans");
  const [page, setPage] = useState(/** @type {JobList | null} */ (null));
  useWork(
    (signal) =>
      keepTrying(signal, async () => {
        setPage(await get(path`/v1/jobs?limit=${PAGE}&cursor=${cursor}`, signal));
        await pause(1000, signal);
      }),
    [cursor],
  );
  return html`<${PageHead} title="Plans"
      >${may("solve") && html`<${Action} run=${solveExample}>Solve an example<//>`}<//
    >
    ${
      page &&
      html`<section class="card">
        ${
          page.items.length > 0
            ? html`<${Table} headings=${HEADINGS} rows=${page.items.map(row)} />`
            : html`<p class="muted">There are no plans yet.</p>`
        }
      </section>`
    }
    ${page?.next && html`<p><a href="#/older/${page.next}">Older plans →</a></p>`}`;
}
