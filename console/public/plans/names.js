// What a plan is called.

import { html } from "../lib/ui.js";
import { isDate } from "../lib/units.js";
import { count, listed } from "../lib/words.js";
import { dayName } from "../lib/zone.js";
import { Pill } from "../parts/layout.js";

/**
 * "main, Fri 15 Jan". A job that brought its own problem has no depot.
 * @param {Job} job
 * @param {string[]} depots
 */
export function planName(job, depots = job.depots ?? []) {
  const { depot, tasks, day } = job;
  const subject = depot == null ? count(tasks, "order") : listed(depots) || depot;
  return [subject, day && isDate(day) && dayName(day)].filter(Boolean).join(", ");
}

/** @param {{job: Job}} props */
export function JobStatus({ job }) {
  const fate = job.replaced_by ? "replaced" : job.dispatched_at && "dispatched";
  const wasKept = job.status === "canceled" && job.summary != null;
  return html`<${Pill} status=${fate || (wasKept ? "stopped early" : job.status)} />
    ${job.status === "running" && html`<progress value=${job.progress?.fraction ?? 0} aria-label="Search" />`}`;
}
