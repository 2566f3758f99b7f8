// The panel beside the map: all routes, or what is known of the chosen route or task.

/** @import { Scene } from "./scene.js" */
import { card, html, pill, refill, swatch, table } from "./dom.js";
import { amount, goods, metadata } from "./format.js";
import { icon } from "./marks.js";
import { colourOf } from "./scene.js";

const MOST_MATCHES = 30;

/** @param {Scene} scene */
export function details(scene) {
  const body = html("div", { class: "details-body" });
  const search = html("input", {
    type: "search",
    placeholder: "Find a task or vehicle",
    "aria-label": "Find a task or vehicle",
    "data-key": "find",
  });
  const draw = () => {
    const { route, task } = scene.choice ?? {};
    const hadFocus = body.contains(document.activeElement);
    const wanted = search.value.trim().toLowerCase();
    refill(
      body,
      wanted
        ? matches(scene, wanted)
        : route != null
          ? ofRoute(scene, route)
          : task != null
            ? ofTask(scene, task)
            : overview(scene),
    );
    if (hadFocus && !body.contains(document.activeElement))
      body.querySelector("button")?.focus({ preventScroll: true });
  };
  search.addEventListener("input", draw);
  search.addEventListener(
    "keydown",
    ({ key }) => key === "Enter" && search.value && body.querySelector("button")?.click(),
  );
  scene.watch(() => {
    search.value = "";
    draw();
    body.scrollTop = 0;
  });
  return html("section", { class: "card details", "aria-label": "Routes and tasks" }, search, body);
}

/**
 * @param {Scene} scene
 * @param {Choice} choice Without one, the line is no button.
 * @param {Child[]} cells The symbol, the name, and the figure at the right.
 */
function line(scene, choice, [symbol, name, figure]) {
  const cells = [symbol, html("span", { class: "name" }, name), html("span", { class: "muted" }, figure)];
  const button = {
    type: "button",
    class: "line",
    "data-key": JSON.stringify(choice),
    click: () => scene.choose(choice),
  };
  return html("li", {}, choice ? html("button", button, cells) : html("div", { class: "line" }, cells));
}

/**
 * @param {Scene} scene
 * @param {number} route
 */
function routeLine(scene, route) {
  const { vehicle, stops, distance } = scene.plan.routes[route];
  const calls = stops.filter((stop) => stop.task != null).length;
  return line(scene, { route }, [
    swatch(colourOf(route)),
    vehicle,
    `${calls} ${calls === 1 ? "call" : "calls"} · ${scene.units.distance(distance)}`,
  ]);
}

/** @param {Scene} scene */
const overview = (scene) =>
  scene.plan.routes.length
    ? html(
        "ul",
        {},
        scene.plan.routes.map((_, route) => routeLine(scene, route)),
      )
    : html("p", { class: "muted" }, "The plan has no routes.");

/**
 * @param {Scene} scene
 * @param {string} wanted
 */
function matches(scene, wanted) {
  const routes = scene.plan.routes.flatMap(({ vehicle }, route) =>
    vehicle.toLowerCase().includes(wanted) ? [route] : [],
  );
  const tasks = [...scene.tasks].filter(([id]) => id.toLowerCase().includes(wanted));
  const lines = [
    ...routes.slice(0, MOST_MATCHES).map((route) => routeLine(scene, route)),
    ...tasks
      .slice(0, MOST_MATCHES)
      .map(([task, { kind }]) =>
        line(scene, { task }, [icon(scene.unassigned.has(task) ? "unassigned" : kind), task, kind]),
      ),
  ];
  return lines.length ? html("ul", {}, lines) : html("p", { class: "muted" }, "Nothing has that in its id.");
}

/**
 * @param {Scene} scene
 * @param {Child} title
 * @param {string[]} notes
 */
const heading = (scene, title, notes) => [
  html("button", { type: "button", class: "link", click: () => scene.choose(null) }, "← All routes"),
  html("h3", {}, title),
  notes.filter(Boolean).map((note) => html("p", { class: "muted" }, note)),
];

/**
 * @param {Scene} scene
 * @param {number} route
 */
function ofRoute(scene, route) {
  const [{ vehicle, stops, distance, duration, detour, metadata: extra }, { units }] = [
    scene.plan.routes[route],
    scene,
  ];
  const totals = `${units.distance(distance)} · ${units.duration(duration)} · detour ${units.distance(detour)}`;
  const lines = stops.map(({ type, task, quantity, start, departure, arrival }) =>
    line(scene, task == null ? null : { task }, [
      icon(type, colourOf(route)),
      task == null ? type : [task, " ", html("small", { class: "muted" }, amount(quantity ?? 0))],
      units.time(start ?? departure ?? arrival),
    ]),
  );
  return [heading(scene, [swatch(colourOf(route)), vehicle], [totals, metadata(extra)]), html("ol", {}, lines)];
}

/**
 * @param {Scene} scene
 * @param {string} id
 */
function ofTask(scene, id) {
  const [task, left, visits] = [scene.tasks.get(id), scene.unassigned.get(id), scene.visitsOf(id)];
  const facts = [task?.kind, visits.length > 1 && `split in ${visits.length}`, scene.units.windows(task?.windows)]
    .filter(Boolean)
    .join(" · ");
  const lines = visits.map(({ route, stop }) =>
    line(scene, { route }, [
      swatch(colourOf(route)),
      scene.plan.routes[route].vehicle,
      `${goods(stop)} at ${scene.units.time(stop.start)}`,
    ]),
  );
  const why = left && [
    html("p", {}, `Not planned: ${left.reason.message}.`),
    left.remedy && html("p", {}, `Remedy: ${left.remedy.message}.`),
  ];
  return [heading(scene, id, [facts, metadata(task?.metadata)]), html("ul", {}, lines), why];
}

/** @param {Scene} scene */
export function unassigned(scene) {
  const rows = scene.plan.unassigned.map((entry) => [
    html("button", { type: "button", class: "link", click: () => scene.choose({ task: entry.task }) }, entry.task),
    goods(entry),
    pill(entry.reason.kind),
    entry.reason.message,
    entry.remedy?.message ?? html("span", { class: "muted" }, "none found"),
  ]);
  const list = html("div", { class: "unassigned" }, table(["Task", "Quantity", "Kind", "Reason", "Remedy"], rows));
  return rows.length > 0 && card(`Unassigned tasks (${rows.length})`, list);
}
