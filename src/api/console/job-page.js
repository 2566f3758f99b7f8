// One job: its state, and its plan as it gets better.

import { download, get, poll, send } from "./api.js";
import { curve } from "./curve.js";
import { details, unassigned } from "./details.js";
import { actionButton, card, fill, html, pill, refill } from "./dom.js";
import { moment, number, shortId } from "./format.js";
import { MapView } from "./map.js";
import { Scene } from "./scene.js";
import { timeline } from "./timeline.js";

/** Redrawing a running job's plan may take at most this share of the time. */
const DRAWING_SHARE = 0.1;

/** @type {Page} */
export async function jobPage(main, signal, id) {
  const path = `/v1/jobs/${id}`;
  /** @type {Problem} */
  const problem = await get(`${path}/problem`, signal);
  const [head, figures, side, below] = ["page-head", "figures", "side", "stack"].map((name) =>
    html("div", { class: name }),
  );
  const map = new MapView();
  const middle = html("div", { class: "plan", hidden: true }, map.element, side);
  fill(main, head, figures, middle, below);
  /** @type {Scene | undefined} */
  let scene;
  let [shown, nextDrawing] = ["", 0];
  document.addEventListener("keydown", ({ key }) => key === "Escape" && scene?.choose(null), { signal });

  const refresh = async () => {
    /** @type {Job} */
    const job = await get(path, signal);
    const version = JSON.stringify([job.summary, job.ended_at]);
    const isTyping = side.querySelector("input")?.value;
    if (
      job.summary &&
      !job.error &&
      version !== shown &&
      (job.ended_at || (performance.now() > nextDrawing && !isTyping))
    ) {
      const began = performance.now();
      const next = new Scene(problem, await get(`${path}/plan`, signal));
      if (scene) next.inherit(scene);
      [scene, shown, middle.hidden] = [next, version, false];
      map.show(next);
      refill(side, details(next));
      refill(below, next.plan.routes.length > 0 && timeline(next), unassigned(next), warnings(next.plan));
      nextDrawing = began + (performance.now() - began) / DRAWING_SHARE;
    }
    refill(head, title(job), actions(job, path, refresh));
    fill(figures, scene && totals(scene), scene && job.progress && curve(job.progress));
    if (!scene || job.error)
      fill(
        below,
        card(job.error ? "The job failed" : "No plan", html("p", {}, job.error?.message ?? explanation(job))),
      );
    return job.ended_at != null;
  };
  await poll(signal, 400, refresh);
}

/** @param {Job} job */
const explanation = ({ status }) =>
  status === "queued"
    ? "The job is waiting for a worker."
    : status === "running"
      ? "The first plan is being made."
      : "The job was stopped before it had a plan.";

/** @param {Job} job */
function title(job) {
  const facts = [
    `${number(job.tasks)} tasks`,
    `${number(job.vehicles)} vehicles`,
    job.depot && `depot ${job.depot}`,
    moment(job.created_at),
  ];
  const bar =
    job.status === "running" && html("progress", { value: job.progress?.fraction ?? 0, "aria-label": "Search" });
  const heading = html(
    "h1",
    {},
    `Job ${shortId(job.id)}`,
    pill(job.status),
    job.dispatched_at && pill("dispatched"),
    bar,
  );
  return html("div", {}, heading, html("p", { class: "muted" }, facts.filter(Boolean).join(" · ")));
}

/**
 * @param {Job} job
 * @param {string} path
 * @param {() => Promise<unknown>} refresh
 */
function actions(job, path, refresh) {
  const hasPlan = job.summary != null && !job.error;
  const save = (/** @type {string} */ name) => {
    const format = name.toLowerCase();
    return actionButton(`↓ ${name}`, () =>
      download(`${path}/plan?format=${format}`, `plan-${shortId(job.id)}.${format}`),
    );
  };
  return html(
    "div",
    { class: "actions" },
    hasPlan &&
      job.ended_at && [
        ["CSV", "GeoJSON", "JSON"].map(save),
        html("a", { class: "button", href: `#/jobs/${job.id}/sheets` }, "Driver sheets"),
      ],
    !job.ended_at &&
      actionButton(hasPlan ? "Stop and keep the best" : "Cancel", () => send(`${path}/cancel`), "primary"),
    hasPlan &&
      job.ended_at &&
      job.depot != null &&
      !job.dispatched_at &&
      actionButton("Dispatch", () => send(`${path}/dispatch`).then(refresh), "primary"),
  );
}

/** @param {Scene} scene */
function totals({ plan: { summary }, problem, units }) {
  const figure = (/** @type {string} */ name, /** @type {string} */ value, /** @type {string} */ note, isBad = false) =>
    html(
      "div",
      { class: "card figure" },
      html("span", {}, name),
      html("strong", {}, value),
      html("span", { class: isBad && "bad" }, note),
    );
  const [tasks, left] = [problem.tasks.length, summary.tasks_unassigned];
  return [
    figure(
      "Tasks served",
      `${number(tasks - left)} of ${number(tasks)}`,
      left ? `${number(left)} unassigned` : "none left out",
      left > 0,
    ),
    figure(
      "Vehicles",
      `${number(summary.vehicles_used)} of ${number(problem.vehicles.length)}`,
      `${number(summary.tasks_split)} split ${summary.tasks_split === 1 ? "task" : "tasks"}`,
    ),
    figure("Distance", units.distance(summary.distance), `cost ${number(summary.cost)}`),
    figure("Time on the road", units.duration(summary.duration), "with service and waiting"),
  ];
}

/** @param {Plan} plan */
const warnings = (plan) =>
  plan.warnings.length > 0 &&
  card(
    "Warnings",
    html(
      "ul",
      { class: "notes" },
      plan.warnings.map(({ message }) => html("li", {}, message)),
    ),
  );
