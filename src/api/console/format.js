// Values as a dispatcher reads them.

const NUMBER = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });
const EXACT = new Intl.NumberFormat(undefined, { maximumFractionDigits: 3 });

/** @param {number} value */
export const number = (value) => NUMBER.format(value);

/** @param {Amount} value */
export const amount = (value) =>
  typeof value === "number"
    ? EXACT.format(value)
    : Object.entries(value)
        .map(([name, part]) => `${EXACT.format(part)} ${name}`)
        .join(", ");

/** @param {Partial<Goods>} goods */
export function goods({ quantity = 0, parcels }) {
  return (
    amount(quantity) + (parcels?.length ? ` (${parcels.map(({ id, count }) => `${count} × ${id}`).join(", ")})` : "")
  );
}

/** @param {unknown} value */
export function metadata(value) {
  const text = (/** @type {unknown} */ part) => (typeof part === "string" ? part : JSON.stringify(part));
  if (value == null) return "";
  const isRecord = typeof value === "object" && !Array.isArray(value);
  return isRecord
    ? Object.entries(value)
        .map(([key, part]) => `${key}: ${text(part)}`)
        .join(" · ")
    : text(value);
}

/** @param {string} id The end of a job's id is its random part. */
export const shortId = (id) => id.slice(-8);

/** @param {string} instant */
export const moment = (instant) =>
  new Date(instant).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** How one plan's numbers are to be read. Times are shown in the plan's own offset, not the browser's. */
export class Units {
  /**
   * @param {Problem} problem
   * @param {Plan} plan
   */
  constructor(problem, plan) {
    const sample =
      plan.routes[0]?.stops[0].departure ??
      problem.tasks.flatMap((task) => task.windows ?? []).map((span) => span.earliest ?? span.latest)[0] ??
      0;
    this.inMetres = problem.depot.location.lat != null;
    this.isDated = typeof sample === "string" || sample >= 1e9;
    const [suffix = "Z", sign, hours, minutes] = /([+-])(\d\d):(\d\d)$/.exec(String(sample)) ?? [];
    this.suffix = suffix;
    /** Seconds east of UTC. */
    this.offset = sign ? Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60) : 0;
  }

  /** @param {Time} time A problem's own times may lack their offset. */
  seconds(time) {
    return typeof time === "number"
      ? time
      : Date.parse(/(z|[+-]\d\d:?\d\d)$/i.test(time) ? time : time + this.suffix) / 1000;
  }

  /** @param {Time} time */
  #wallClock(time) {
    return new Date((this.seconds(time) + this.offset) * 1000).toJSON() ?? "";
  }

  /** @param {Time | null | undefined} time */
  time(time) {
    if (time == null) return "";
    return this.isDated ? this.#wallClock(time).slice(11, 16) : number(this.seconds(time));
  }

  /** @param {Time | undefined} time */
  day(time) {
    return this.isDated && time != null ? this.#wallClock(time).slice(0, 10) : "";
  }

  /** @param {Span[] | null | undefined} windows */
  windows(windows) {
    return (windows ?? [])
      .map(({ earliest, latest }) => `${this.time(earliest) || "…"}–${this.time(latest) || "…"}`)
      .join(", ");
  }

  /** @param {number} value */
  distance(value) {
    return this.inMetres ? `${number(value / 1000)} km` : number(value);
  }

  /** @param {number} value */
  duration(value) {
    if (!this.inMetres && !this.isDated) return number(value);
    const minutes = Math.round(value / 60);
    return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  }
}
