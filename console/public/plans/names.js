// What a plan is called.

import { html } from "../lib/ui.js";
import { count } from "../lib/words.js";
import { dayName } from "../lib/zone.js";
import { Pill } from "../parts/layout.js";

/** @param {Job} job "main, Fri 15 Jan". A job that brought its own problem has no depot. */
export const planName = ({ depot, tasks, day }) =>
  [depot ?? count(tasks, "order"), day && dayName(day)].filter(Boolean).join(", ");

/** @param {string} instant */
export const moment = (instant) =>
  new Date(instant).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {{job: Job}} props */
export function JobStatus({ job }) {
  const fate = job.replaced_by ? "replaced" : job.dispatched_at && "dispatched";
  return html`<${Pill} status=${fate || job.status} />
    ${job.status === "running" && html`<progress value=${job.progress?.fraction ?? 0} aria-label="Search" />`}`;
}
