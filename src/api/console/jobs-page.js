// The list of jobs, kept up to date.

import { get, poll, send } from "./api.js";
import { actionButton, fill, html, pill, refill, table } from "./dom.js";
import { moment, number, shortId } from "./format.js";

const PAGE = 50;

async function solveExample() {
  const job = await send("/v1/jobs", await get("/console/example.json"));
  location.hash = `#/jobs/${job.id}`;
}

/** @type {Page} */
export async function jobsPage(main, signal, cursor) {
  let shown = "";
  fill(main);
  await poll(signal, 1000, async () => {
    /** @type {{items: Job[], next: string | null}} */
    const page = await get(`/v1/jobs?limit=${PAGE}${cursor ? `&cursor=${cursor}` : ""}`, signal);
    if (JSON.stringify(page) === shown) return;
    shown = JSON.stringify(page);
    refill(main, page.items.length || cursor ? list(page.items, page.next) : welcome());
  });
}

/** @param {string} kind */
const planLink = (kind) =>
  html("a", { class: `button ${kind}`, href: "#/upload", "data-key": "upload" }, "Plan a day from spreadsheets");

const welcome = () =>
  html(
    "section",
    { class: "card welcome" },
    html("img", { src: "/console/icon.svg", alt: "", width: 56, height: 56 }),
    html("h1", {}, "No jobs yet"),
    html(
      "p",
      { class: "muted" },
      "Sparehaul fits pickups and deliveries into the idle time of vehicles. See a day in Lyon planned, or bring your own.",
    ),
    html("div", { class: "actions" }, actionButton("Solve an example", solveExample, "primary"), planLink("")),
  );

/**
 * @param {Job[]} jobs
 * @param {string | null} next
 */
function list(jobs, next) {
  const rows = jobs.map(({ id, status, created_at, dispatched_at, tasks, vehicles, summary, progress }) => [
    html("a", { href: `#/jobs/${id}`, "data-key": id, class: "id" }, shortId(id)),
    [
      pill(status),
      dispatched_at && pill("dispatched"),
      status === "running" && html("progress", { value: progress?.fraction ?? 0, "aria-label": "Search" }),
    ],
    moment(created_at),
    number(tasks),
    summary ? `${number(summary.vehicles_used)} of ${number(vehicles)}` : number(vehicles),
    summary && number(summary.cost),
    summary && html("span", { class: summary.tasks_unassigned > 0 && "bad" }, number(summary.tasks_unassigned)),
  ]);
  return [
    html(
      "div",
      { class: "page-head" },
      html("h1", {}, "Jobs"),
      html("div", { class: "actions" }, actionButton("Solve an example", solveExample), planLink("primary")),
    ),
    html(
      "section",
      { class: "card jobs" },
      table(["Job", "Status", "Submitted", "Tasks", "Vehicles", "Cost", "Unassigned"], rows),
    ),
    next && html("p", {}, html("a", { href: `#/older/${next}`, "data-key": "older" }, "Older jobs →")),
  ];
}
