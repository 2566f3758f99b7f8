// A plan with its problem, indexed for drawing, and what the user has chosen in it.

import { Units } from "./format.js";

const PALETTE = [
  "#2563eb",
  "#ea580c",
  "#059669",
  "#9333ea",
  "#db2777",
  "#0891b2",
  "#a16207",
  "#4d7c0f",
  "#4338ca",
  "#78716c",
];

/** @param {number} route Past the palette, hues are a golden angle apart. */
export const colourOf = (route) =>
  PALETTE[route] ?? `hsl(${Math.round(route * 137.508) % 360} 68% ${[36, 46, 29][route % 3]}%)`;

export class Scene {
  /** @type {Choice} */
  choice = null;
  /** @type {(() => void)[]} */
  #listeners = [];

  /**
   * @param {Problem} problem
   * @param {Plan} plan
   */
  constructor(problem, plan) {
    this.problem = problem;
    this.plan = plan;
    this.units = new Units(problem, plan);
    this.tasks = new Map(problem.tasks.map((task) => [String(task.id), task]));
    this.vehicles = new Map(problem.vehicles.map((vehicle) => [String(vehicle.id), vehicle]));
    this.unassigned = new Map(plan.unassigned.map((entry) => [entry.task, entry]));
    /** @type {Map<string, {route: number, stop: Stop}[]>} */
    this.visits = new Map();
    plan.routes.forEach(({ stops }, route) => {
      for (const stop of stops)
        if (stop.task != null) this.visits.set(stop.task, [...this.visitsOf(stop.task), { route, stop }]);
    });
  }

  /** @param {string} task */
  visitsOf(task) {
    return this.visits.get(task) ?? [];
  }

  /** @param {Choice} choice Choosing the same again chooses nothing. */
  choose(choice) {
    this.choice = choice?.route === this.choice?.route && choice?.task === this.choice?.task ? null : choice;
    for (const listener of this.#listeners) listener();
  }

  /** @param {() => void} listener Called now, and after each choice. */
  watch(listener) {
    this.#listeners.push(listener);
    listener();
  }

  /** @param {number} route Whether it is the one chosen, or serves the chosen task. */
  highlights(route) {
    return this.choice?.task != null
      ? this.visitsOf(this.choice.task).some((visit) => visit.route === route)
      : this.choice?.route === route;
  }

  /** @param {Scene} earlier A better plan has replaced it; the same task or vehicle stays chosen. */
  inherit({ choice, plan }) {
    const route =
      choice?.route == null
        ? -1
        : this.plan.routes.findIndex(({ vehicle }) => vehicle === plan.routes[choice.route].vehicle);
    this.choice = choice?.task != null ? choice : route < 0 ? null : { route };
  }
}
