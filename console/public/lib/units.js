// How the numbers of one plan or depot are read: dates or plain times, metres or plain distances.

import { moment, number } from "./words.js";
import { Zone, dayName } from "./zone.js";

/** A number this large is a date, as for the service. */
const FIRST_DATE = 1e9;

/** @param {Time} time */
export const seconds = (time) => (typeof time === "number" ? time : Date.parse(time) / 1000);

/** @param {Time} time */
export const isDate = (time) => seconds(time) >= FIRST_DATE;

/** @param {Stop} stop The one time that people ask for. */
export const timeOf = (stop) => stop.start ?? stop.departure ?? stop.arrival ?? 0;

/** @param {Stop} stop */
export const endOf = (stop) => stop.departure ?? stop.arrival ?? 0;

/** @param {Span} span */
export const closes = (span) => (span.latest == null ? Infinity : seconds(span.latest));

export class Units {
  /**
   * @param {object} of
   * @param {Time} of.today A time in the style of all, on the day that needs no mention.
   * @param {Place} of.place
   * @param {Zone} of.zone
   * @param {Vehicle[]} [of.vehicles]
   */
  constructor({ today, place, zone, vehicles = [] }) {
    this.zone = zone;
    this.isText = typeof today === "string";
    this.isDated = isDate(today);
    this.inMetres = place.lat != null;
    this.inSeconds = this.isDated || this.inMetres;
    this.today = this.day(today);
    this.isCostDistance = vehicles.every(
      ({ cost }) =>
        ![cost?.fixed, cost?.per_time, cost?.per_stop, cost?.minimum, cost?.overtime].some(Boolean) &&
        (cost?.per_distance ?? 1) === 1,
    );
  }

  /** @param {Time} time Returns 2027-01-15, or nothing for plain numbers. */
  day(time) {
    return isDate(time) ? this.zone.local(seconds(time)).slice(0, 10) : "";
  }

  /** @param {Time} time */
  dayName(time) {
    return isDate(time) ? dayName(this.day(time)) : "";
  }

  /** @param {Time} time Without its day. */
  clock(time) {
    if (isDate(time)) return this.zone.local(seconds(time)).slice(11, 16);
    if (!this.inSeconds) return number(seconds(time));
    const minutes = Math.floor(seconds(time) / 60);
    return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
  }

  /** @param {Time} time With its day, unless that is `known`. */
  time(time, known = this.today) {
    return !isDate(time) || this.day(time) === known ? this.clock(time) : `${this.dayName(time)} ${this.clock(time)}`;
  }

  /** @param {Offer} offer It expires by the clock, also where times are plain numbers. */
  expiry({ expires }) {
    return this.isDated ? this.time(expires) : moment(String(expires));
  }

  /** @param {Span} span */
  span({ earliest, latest }) {
    if (earliest == null) return latest == null ? "any time" : `until ${this.time(latest)}`;
    if (latest == null) return `from ${this.time(earliest)}`;
    return `${this.time(earliest)}–${this.time(latest, this.day(earliest))}`;
  }

  /** @param {Span[] | null | undefined} spans */
  spans(spans) {
    return (spans ?? []).map((span) => this.span(span)).join(", ");
  }

  /** @param {TakenBreak} taken */
  pause({ start, end }) {
    return this.span({ earliest: start, latest: end });
  }

  /** @param {Stop} stop Empty unless it starts after its order is due. */
  lateness({ lateness }) {
    return lateness ? `${this.duration(this.inSeconds ? Math.max(60, lateness) : lateness)} past due` : "";
  }

  /** @param {number} length */
  duration(length) {
    if (!this.inSeconds) return number(length);
    const minutes = Math.round(length / 60);
    const parts = [minutes >= 60 && `${number(Math.floor(minutes / 60))} h`, minutes % 60 > 0 && `${minutes % 60} min`];
    return parts.filter(Boolean).join(" ") || "0 min";
  }

  /** @param {number} length */
  distance(length) {
    return this.inMetres ? `${number(length / 1000)} km` : number(length);
  }

  /** @param {number} extra What a change costs. Where vehicles are paid by distance alone, that is one. */
  extraCost(extra) {
    const size =
      this.isCostDistance && this.inMetres ? this.distance(Math.abs(extra)) : `${number(Math.abs(extra))} in cost`;
    return `${extra < 0 ? "−" : "+"}${size}`;
  }

  /** @param {number} instant Returns it in the style of the other times. */
  written(instant) {
    return this.isText ? this.zone.text(instant) : instant;
  }
}

/**
 * The units of routes that need no clock: today is the day of the first call that is still to be made.
 * @param {Route[]} routes
 * @param {{place: Place, timezone?: string | null, vehicles?: Vehicle[], fallback?: Time | null}} of
 */
export function unitsOfRoutes(routes, { place, timezone, vehicles, fallback }) {
  const stops = routes.flatMap((route) => route.stops);
  const first = stops.find((stop) => stop.task != null && !stop.completed) ?? stops[0];
  const today = first ? timeOf(first) : (fallback ?? 0);
  return new Units({ today, place, vehicles, zone: Zone.of(timezone, today) });
}
