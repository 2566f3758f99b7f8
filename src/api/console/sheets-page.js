// A sheet for each driver, each on a printed page of its own.

import { get } from "./api.js";
import { fill, html, table } from "./dom.js";
import { amount, goods, metadata, shortId } from "./format.js";
import { Scene } from "./scene.js";

const VERBS = { origin: "Set off", depot: "Depot", delivery: "Deliver", pickup: "Pick up", destination: "Finish" };

/** @type {Page} */
export async function sheetsPage(main, signal, id) {
  const scene = new Scene(await get(`/v1/jobs/${id}/problem`, signal), await get(`/v1/jobs/${id}/plan`, signal));
  const { routes } = scene.plan;
  const sheets = routes.map((route) => sheet(scene, route));
  const vehicles = [...new Set(routes.map(({ vehicle }) => vehicle))];
  const filter = html(
    "select",
    { "aria-label": "Driver" },
    html("option", { value: "" }, "All drivers"),
    vehicles.map((value) => html("option", { value }, value)),
  );
  filter.addEventListener("change", () =>
    sheets.forEach((element, route) => (element.hidden = ![routes[route].vehicle, ""].includes(filter.value))),
  );
  const actions = [
    html("a", { class: "button", href: `#/jobs/${id}` }, "← Back to the plan"),
    filter,
    html("button", { type: "button", class: "primary", click: () => print() }, "Print"),
  ];
  fill(
    main,
    html(
      "div",
      { class: "page-head" },
      html("h1", {}, `Driver sheets for job ${shortId(id)}`),
      html("div", { class: "actions" }, actions),
    ),
    sheets,
  );
}

/**
 * @param {Scene} scene
 * @param {Route} route
 */
function sheet({ units, tasks }, { vehicle, stops, distance, duration, metadata: extra }) {
  const cargo = (/** @type {string} */ verb, /** @type {Stop["loaded"]} */ list) =>
    list?.map((item) => html("div", {}, `${verb} ${item.task}: ${goods(item)}`));
  const rows = stops.map((stop) => [
    html("strong", {}, units.time(stop.start ?? stop.departure ?? stop.arrival)),
    [html("strong", {}, VERBS[stop.type]), " ", stop.task, html("div", { class: "muted" }, metadata(stop.metadata))],
    stop.task == null ? [cargo("Unload", stop.unloaded), cargo("Load", stop.loaded)] : goods(stop),
    units.windows(stop.task == null ? [] : tasks.get(stop.task)?.windows),
    [stop.location.lat ?? stop.location.x, stop.location.lon ?? stop.location.y]
      .filter((value) => value != null)
      .join(", "),
    amount(stop.load),
    html("i", { class: "tick-box" }),
  ]);
  const facts = [units.day(stops[0].departure), units.distance(distance), units.duration(duration), metadata(extra)]
    .filter(Boolean)
    .join(" · ");
  const headings = ["Time", "Stop", "Goods", "Window", "Where", "Aboard", "Done"];
  return html(
    "section",
    { class: "card sheet" },
    html("h2", {}, vehicle),
    html("p", { class: "muted" }, facts),
    table(headings, rows),
  );
}
