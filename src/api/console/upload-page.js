// Planning a day from spreadsheets: the depot, the two files, then a job over the stored work.

import { ApiError, get, request, send, settings } from "./api.js";
import { actionButton, card, fill, html } from "./dom.js";

/**
 * @param {string} label
 * @param {Record<string, unknown>} attributes
 */
const field = (label, attributes) => html("label", {}, label, html("input", attributes));

/**
 * @param {string} label
 * @param {string} name
 * @param {Record<string, string>} options
 */
const choice = (label, name, options) =>
  html(
    "label",
    {},
    label,
    html(
      "select",
      { name },
      Object.entries(options).map(([value, text]) => html("option", { value }, text)),
    ),
  );

/** @param {Child[]} fields */
const row = (...fields) => html("div", { class: "fields" }, fields);

/** @type {Page} */
export async function uploadPage(main, signal) {
  /** @type {{id: string, location: Place}[]} */
  const depots = (await get("/v1/depots?limit=1000", signal)).items;
  const form = html("form", { class: "stack upload", submit: (/** @type {Event} */ event) => event.preventDefault() });
  const input = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
  const known = () => depots.find(({ id }) => id === input("depot").value);
  const showDepot = () => {
    const { lat, lon } = known()?.location ?? {};
    if (known()) input("position").value = lat == null ? "" : `${lat}, ${lon}`;
  };
  fill(
    form,
    card(
      "1. The depot",
      row(
        field("Name", {
          name: "depot",
          value: depots[0]?.id ?? "main",
          list: "depots",
          required: true,
          input: showDepot,
        }),
        field("Latitude, longitude", { name: "position", placeholder: "45.741, 4.835" }),
        html(
          "datalist",
          { id: "depots" },
          depots.map(({ id }) => html("option", { value: id })),
        ),
      ),
    ),
    card(
      "2. Tasks and vehicles",
      readingOptions(),
      html("div", { class: "files" }, uploader("tasks", input), uploader("vehicles", input)),
    ),
    card(
      "3. Solve",
      html(
        "p",
        { class: "muted" },
        "The plan covers the depot's open tasks and live routes. Nothing is booked until you dispatch it.",
      ),
      row(
        field("Seconds to search", {
          name: "seconds",
          type: "number",
          value: 5,
          min: 0.1,
          step: "any",
          required: true,
        }),
        field("As of (empty: now)", { name: "now", type: "datetime-local" }),
        settings.has_roads && choice("Travel", "travel", { osrm: "Along roads", haversine: "In straight lines" }),
      ),
      actionButton("Solve", async () => form.reportValidity() && solve(input), "primary"),
    ),
  );
  fill(main, html("div", { class: "page-head" }, html("h1", {}, "Plan a day")), form);
  showDepot();
}

const readingOptions = () => [
  row(
    field("Time zone", { name: "timezone", value: Intl.DateTimeFormat().resolvedOptions().timeZone }),
    field("Date, for times such as 08:00", { name: "date", type: "date" }),
  ),
  html(
    "details",
    {},
    html("summary", {}, "Options for a file that could be read in two ways"),
    row(
      choice("date_order", "date_order", { "": "As the file shows", dmy: "Day first", mdy: "Month first" }),
      choice("decimal", "decimal", { "": "As the file shows", point: "Point: 1,250.5", comma: "Comma: 1.250,5" }),
      choice("repeated_time", "repeated_time", { "": "Ask", earlier: "The earlier", later: "The later" }),
      field("encoding", { name: "encoding", placeholder: "detected" }),
      field("sheet", { name: "sheet", placeholder: "the one that fits" }),
    ),
  ),
];

/**
 * @param {"tasks" | "vehicles"} subject
 * @param {(name: string) => HTMLInputElement} input
 */
function uploader(subject, input) {
  const result = html("div", { class: "result", role: "status" });
  const upload = async (/** @type {boolean} */ dryRun) => {
    const body = input(subject).files?.[0];
    if (!body) return fill(result, html("p", { class: "bad" }, "Choose a file first."));
    const names = ["depot", "timezone", "date", "date_order", "decimal", "repeated_time", "encoding", "sheet"];
    const query = new URLSearchParams([
      ...names.map((name) => [name, input(name).value]).filter(([, value]) => value),
      ["dry_run", String(dryRun)],
    ]);
    try {
      // The service tells a workbook from text by its content.
      const answer = await (
        await request(`/v1/${subject}?${query}`, { method: "POST", body, headers: { "content-type": "text/csv" } })
      ).json();
      const extras =
        answer.extra_columns.length > 0 &&
        html("p", { class: "muted" }, `Kept as metadata: ${answer.extra_columns.join(", ")}`);
      const encoding =
        answer.encoding &&
        !answer.encoding.startsWith("UTF") &&
        html("p", { class: "muted" }, `Read as ${answer.encoding}.`);
      fill(
        result,
        html(
          "p",
          { class: "good" },
          `${answer.items.length} ${subject} ${dryRun ? "are fine; nothing is stored yet" : "stored"}.`,
        ),
        extras,
        encoding,
      );
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      fill(
        result,
        html("p", { class: "bad" }, "Nothing was stored."),
        html(
          "ul",
          { class: "notes" },
          error.faults.map((fault) => html("li", {}, fault)),
        ),
      );
    }
  };
  return html(
    "div",
    { class: "file" },
    field(`${subject === "tasks" ? "Tasks" : "Vehicles"} (CSV, TSV or xlsx)`, {
      name: subject,
      type: "file",
      accept: ".csv,.tsv,.txt,.xlsx",
    }),
    html(
      "div",
      { class: "actions" },
      actionButton(`Upload ${subject}`, () => upload(false)),
      actionButton("Check only", () => upload(true)),
      html("a", { href: `/console/${subject}.csv`, download: true }, "Template"),
    ),
    result,
  );
}

/**
 * @param {(name: string) => HTMLInputElement} input
 */
async function solve(input) {
  const id = input("depot").value;
  await saveDepot(id, input("position").value.trim());
  const job = await send("/v1/jobs", {
    select: { depot: id, now: input("now").value || null },
    timezone: input("timezone").value || null,
    travel: input("travel")?.value === "osrm" ? { type: "osrm" } : null,
    search: { time_limit: Number(input("seconds").value) },
  });
  location.hash = `#/jobs/${job.id}`;
}

/**
 * Creates or moves the depot. Without a position, one that is stored stays as it is.
 * @param {string} id
 * @param {string} position
 */
async function saveDepot(id, position) {
  const path = `/v1/depots/${encodeURIComponent(id)}`;
  const stored = (await get("/v1/depots?limit=1000")).items.find(
    (/** @type {{id: string}} */ depot) => depot.id === id,
  );
  if (stored && !position) return;
  const [lat, lon] = (/^(-?[\d.]+)\s*[,;\s]\s*(-?[\d.]+)$/.exec(position) ?? []).slice(1).map(Number);
  if (!Number.isFinite(lat + lon)) throw new Error("Give the depot as latitude and longitude, such as 45.741, 4.835.");
  await (stored
    ? send(path, { ...stored, location: { lat, lon } }, "PUT")
    : send("/v1/depots", { id, location: { lat, lon } }));
}
