// The stretch of time that a timeline shows.

/** @import { Scene } from "./scene.js" */
import { endOf, seconds } from "../lib/units.js";

const HOUR = 3600;
const CLOCK_STEPS = [1, 5, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => minutes * 60);
const MOST_TICKS = 11;

/** @param {number[]} times */
const extent = (times) => ({
  first: times.reduce((least, time) => Math.min(least, time), Infinity),
  last: times.reduce((most, time) => Math.max(most, time), -Infinity),
});

export class Axis {
  /** @param {Scene} scene */
  constructor({ routes, lanes, units, now }) {
    this.units = units;
    const spans = [...lanes.values()].flatMap(({ record }) => record?.availability ?? []);
    const hours = spans.flatMap(({ earliest, latest }) =>
      [earliest, latest].filter((time) => time != null).map(seconds),
    );
    const driven = routes.flatMap(({ stops }) => [stops[0], stops[stops.length - 1]].map(endOf).map(seconds));
    const anchor = hours.length > 0 ? Math.max(extent(hours).first, now ?? 0) : (now ?? 0);
    const { first, last } = extent(driven.length > 0 ? driven : [anchor, anchor + (units.inSeconds ? 8 * HOUR : 1)]);

    // Idle time and the present are shown, but may not squeeze the routes into a corner.
    const slack = Math.max((last - first) / 2, units.isDated ? 2 * HOUR : 0) || 1;
    const lead = (last - first) / 30;
    const isNear = (/** @type {number} */ time) => time >= first - 2 * slack && time <= last + 2 * slack;
    const present = now != null && isNear(now) ? [Math.max(0, now - lead), now + lead] : [];
    const nearby = hours.map((time) => Math.max(first - slack, Math.min(last + slack, time)));
    const shown = extent([first, last, ...nearby, ...present]);
    this.start = shown.first;
    this.length = shown.last - shown.first || 1;
    this.ticks = this.#ticks();
  }

  /** @param {Time} time */
  shows(time) {
    return seconds(time) >= this.start && seconds(time) <= this.start + this.length;
  }

  /** @param {Time} time Returns a percentage. */
  x(time) {
    return Math.max(0, Math.min(100, ((seconds(time) - this.start) / this.length) * 100));
  }

  #ticks() {
    const least = this.length / MOST_TICKS;
    const round = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(least)));
    const days = Math.ceil(least / (24 * HOUR)) * 24 * HOUR;
    const step = (this.units.inSeconds ? [...CLOCK_STEPS, days] : round).find((size) => size >= least) ?? least;
    const offset = this.units.isDated ? this.units.zone.offsetAt(this.start) : 0;
    const first = Math.ceil((this.start + offset) / step) * step - offset;
    const length = Math.floor((this.start + this.length - first) / step) + 1;
    return Array.from({ length }, (_, position) => first + position * step);
  }

  /** @param {number} tick Midnight is named by its day. */
  label(tick) {
    const clock = this.units.clock(tick);
    return this.units.isDated && clock === "00:00" ? this.units.dayName(tick) : clock;
  }
}
