// What the map shows of a scene.

/** @import { Shape } from "./marks.js" */
/** @import { Scene } from "./scene.js" */
import { mark, road } from "./layers.js";

const FADED = 0.16;

/**
 * @param {Place[]} places Those without coordinates are left out.
 * @returns {L.LatLngTuple[]}
 */
function pointsOf(places) {
  const drawable = places.filter(({ lat, y }) => (lat ?? y) != null);
  return drawable.map(({ lat, lon, x = 0, y = 0 }) => [lat ?? y, lon ?? x]);
}

/** @param {Stop[]} stops The first is where the line begins. */
function lineThrough(stops) {
  const roadTo = (/** @type {Stop} */ stop) => (stop.geometry ?? []).map(([lon, lat]) => ({ lon, lat }));
  return pointsOf(stops.flatMap((stop, position) => [...(position > 0 ? roadTo(stop) : []), stop.location]));
}

/** @param {Scene} scene */
export function everyPoint(scene) {
  const stops = scene.routes.flatMap((route) => route.stops);
  return pointsOf([scene.depot, ...[...scene.tasks.values(), ...stops].map(({ location }) => location)]);
}

/**
 * @param {Scene} scene
 * @param {Task} task
 * @param {Stop[]} calls
 * @returns {Shape[]}
 */
function shapesOf(scene, task, calls) {
  const ahead = calls.filter((call) => !call.completed);
  const isOpen = "status" in task && task.status === "open";
  /** @type {[Shape, boolean][]} */
  const shapes = [
    ["split", ahead.length > 1],
    ["late", ahead.some((call) => scene.isLate(call))],
    [task.kind, ahead.length > 0],
    ["done", calls.length > 0 && ahead.length === 0 && !isOpen],
    ["open", isOpen && !scene.unassigned.has(String(task.id))],
    ["unassigned", scene.unassigned.has(String(task.id))],
  ];
  return shapes.filter(([, applies]) => applies).map(([shape]) => shape);
}

/**
 * From the bottom up: what is chosen lies over the rest, which fades.
 * @param {Scene} scene
 * @param {{choice: Choice, choose: (choice: Choice) => void, size: number}} view
 * @returns {L.Layer[]}
 */
export function layersOf(scene, { choice, choose, size }) {
  const chosen = scene.vehiclesIn(choice);
  /** @type {Record<"others" | "chosen", L.Layer[]>} */
  const layers = { others: [], chosen: [] };
  /** @type {(vehicle: string, isChosen: boolean) => import("./layers.js").Style} */
  const styleOf = (vehicle, isChosen) => ({
    colour: scene.colourOf(vehicle),
    size: isChosen ? Math.max(size, 1) * 1.15 : size,
    opacity: isChosen || !choice ? 1 : FADED,
  });

  for (const { vehicle, stops } of scene.routes) {
    const style = styleOf(vehicle, chosen.has(vehicle));
    const reached = Math.max(
      0,
      stops.findLastIndex((stop) => stop.completed),
    );
    const ends = stops.filter(({ type }) => type === "origin" || type === "destination");
    const parts = [
      road(lineThrough(stops.slice(0, reached + 1)), style, true),
      road(lineThrough(stops.slice(reached)), style, false),
      ...ends.flatMap(({ type, location }) => pointsOf([location]).map((at) => mark(at, [type], style))),
    ];
    for (const part of parts) part.on("click", () => choose({ vehicle }));
    layers[chosen.has(vehicle) ? "chosen" : "others"].push(...parts);
  }

  for (const [id, task] of scene.tasks) {
    const visits = scene.visitsOf(id);
    const [at] = pointsOf([task.location]);
    const shapes = shapesOf(
      scene,
      task,
      visits.map(({ stop }) => stop),
    );
    if (!at || shapes.length === 0) continue;
    const vehicle = (visits.find(({ route }) => chosen.has(route.vehicle)) ?? visits.at(-1))?.route.vehicle ?? "";
    const isChosen = choice?.task === id || chosen.has(vehicle);
    const symbol = mark(at, shapes, styleOf(vehicle, isChosen)).on("click", () => choose({ task: id }));
    if (choice?.task === id) symbol.bindTooltip(label(id), { permanent: true, direction: "top", offset: [0, -9] });
    layers[isChosen ? "chosen" : "others"].push(symbol);
  }

  const depotStyle = { colour: "", size: 1.6, opacity: 1, interactive: false };
  return [...layers.others, ...layers.chosen, ...pointsOf([scene.depot]).map((at) => mark(at, ["depot"], depotStyle))];
}

/** @param {string} text Leaflet would take a string for markup. */
const label = (text) => Object.assign(document.createElement("span"), { textContent: text });
