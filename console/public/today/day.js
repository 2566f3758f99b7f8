// One depot's day as it stands.

import { ANY_DEPOT, allWindows } from "../lib/orders.js";
import { isLive } from "../lib/stops.js";
import { Units, closes, endOf, seconds } from "../lib/units.js";
import { dimensions } from "../lib/words.js";
import { Zone } from "../lib/zone.js";
import { Scene } from "../scene/scene.js";

/** @param {string} depot The key under which this browser keeps the time zone that the user has named for it. */
export const zoneKey = (depot) => `sparehaul-zone ${depot}`;

/** @param {DayState} state */
function unitsOf({ depot, now, timezone, routes, tasks, vehicles }) {
  const spans = [...vehicles.flatMap((vehicle) => vehicle.availability), ...tasks.flatMap(allWindows)];
  const sample = spans.map((span) => span.earliest ?? span.latest).find((time) => time != null);
  // Work that has no times yet is given dates on the globe, and plain numbers on the plane.
  const unset = depot.location.lat != null && routes.length === 0 ? new Date().toISOString() : 0;
  const zone = Zone.of(localStorage.getItem(zoneKey(depot.id)) ?? timezone, sample);
  return new Units({ today: now ?? sample ?? unset, place: depot.location, zone, vehicles });
}

/** @param {LiveRoute} route One that has ended makes none of the stops that it had left. */
const asDriven = (route) => (isLive(route) ? route : { ...route, stops: route.stops.filter((stop) => stop.completed) });

/**
 * Whether one map can show both.
 * @param {Place} one
 * @param {Place} other
 */
const areAlike = (one, other) => (one.lat == null) === (other.lat == null) && (one.x == null) === (other.x == null);

/** @param {DayState} state Those who may visit the depot, or have a route for it all the same. */
const driversOf = ({ depot, vehicles, routes }) =>
  vehicles.filter(
    ({ id, depots }) => !depots?.length || depots.includes(depot.id) || routes.some(({ vehicle }) => vehicle === id),
  );

/** @extends {Scene<LiveRoute, StoredTask>} */
export class Day extends Scene {
  /**
   * @param {DayState} state
   * @param {Unassigned[]} leftOut By the plan that was last dispatched.
   * @param {Depot[]} depots All that are stored.
   */
  constructor(state, leftOut, depots) {
    const open = new Set(state.tasks.filter(({ status }) => status === "open").map(({ id }) => id));
    super({
      units: unitsOf(state),
      depots: depots.filter(({ location }) => areAlike(location, state.depot.location)),
      tasks: state.tasks,
      vehicles: driversOf(state),
      routes: state.routes.map(asDriven).filter(({ stops }) => stops.length > 0),
      unassigned: leftOut.filter(({ task }) => open.has(task)),
      now: state.now == null ? null : seconds(state.now),
    });
    this.state = state;
    this.depot = state.depot.location;
    this.depotId = state.depot.id;
    this.depotIds = depots.map(({ id }) => id);
    this.liveRoutes = this.routes.filter(isLive);
    this.openOrders = state.tasks.filter(({ id }) => open.has(id));
    this.lateOrders = state.tasks.filter(({ id }) =>
      this.visitsOf(id).some(({ stop }) => !stop.completed && this.isLate(stop)),
    );
  }

  /** Other depots may be far away, and come into view with the routes that visit them. */
  get homes() {
    return [this.depot];
  }

  /** The depots that an order can be given, each with its name. One that is called like any depot hides that choice. */
  get depotChoices() {
    return { [ANY_DEPOT]: "Any depot", ...Object.fromEntries(this.depotIds.map((id) => [id, id])) };
  }

  /** @param {LiveRoute} route When its driver's hours end. */
  endOfHours(route) {
    return closes(
      this.lanes.get(route.vehicle)?.record?.availability.find(({ id }) => id === route.availability) ?? {},
    );
  }

  /** @param {number} time Returns the live routes that closing the day then would end. */
  overAt(time) {
    return this.liveRoutes.filter((route) => this.endOfHours(route) <= time);
  }

  /**
   * Whether the driver has hours, and does not have all of the order already.
   * @param {string} vehicle
   * @param {string} task
   */
  couldTake(vehicle, task) {
    const isElsewhere = this.visitsOf(task).some(({ route, stop }) => !stop.completed && route.vehicle !== vehicle);
    const hasHours = Boolean(this.lanes.get(vehicle)?.record?.availability.length);
    return hasHours && (isElsewhere || this.tasks.get(task)?.status === "open");
  }

  /** @param {Stop | undefined} next Seconds for which it has been due. */
  delayAt(next) {
    return next && this.units.isDated ? Math.max(0, (this.now ?? 0) - seconds(endOf(next))) : 0;
  }

  /** How loads are counted here: an amount with all the dimensions, and the unit of a plain one. */
  get loads() {
    const { vehicles, tasks } = this.state;
    const amounts = [...vehicles.map(({ capacity }) => capacity), ...tasks.map(({ quantity }) => quantity ?? 0)];
    const named = amounts.flatMap(dimensions).filter(([name]) => name !== "");
    const unit = [...vehicles, ...tasks].find((record) => record.unit)?.unit;
    return { like: named.length > 0 ? Object.fromEntries(named) : 0, unit };
  }
}
