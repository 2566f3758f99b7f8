import assert from "node:assert/strict";
import { test } from "node:test";
import { Units, closes, endOf, seconds, timeOf, unitsOfRoutes } from "../../public/lib/units.js";
import { Zone, dayName } from "../../public/lib/zone.js";

const GLOBE = { lat: 45.7, lon: 4.8 };
const PLANE = { x: 0, y: 0 };
const MORNING = "2027-01-15T08:00:00+01:00";

const unitsOf = (today, place, vehicles) => new Units({ today, place, vehicles, zone: new Zone("Europe/Paris") });
const dated = unitsOf(MORNING, GLOBE);
const timed = unitsOf(0, GLOBE);
const plain = unitsOf(0, PLANE);

/** The decimal mark and the names of days are those of the machine's locale. */
const decimal = (value) => value.toLocaleString();
const SATURDAY = dayName("2027-01-16");

test("a time is a number, or a date with any offset", () => {
  assert.equal(seconds(90), 90);
  assert.equal(seconds(MORNING), 1_799_996_400);
  assert.equal(seconds("2027-01-15T12:45:00+05:45"), 1_799_996_400);
  assert.deepEqual([{ latest: 0 }, { latest: null }, {}].map(closes), [0, Infinity, Infinity]);
});

test("a stop is known by its start, and an end of the route by the time that it has", () => {
  const stops = [{ departure: 5 }, { arrival: 10, start: 20, departure: 30 }, { arrival: 40 }];
  assert.deepEqual(stops.map(timeOf), [5, 20, 40]);
  assert.deepEqual(stops.map(endOf), [5, 30, 40]);
});

test("numbers are dates from a thousand million on", () => {
  assert.equal(unitsOf(999_999_999, PLANE).today, "");
  assert.equal(unitsOf(1_000_000_000, PLANE).today, "2001-09-09");
});

test("a clock shows the zone's time, hours since zero on the globe, and a plain number on the plane", () => {
  assert.equal(dated.clock("2027-01-15T07:05:59Z"), "08:05");
  assert.equal(dated.clock("2027-07-15T07:05:00Z"), "09:05");
  assert.deepEqual([timed.clock(3959), timed.clock(90_000)], ["1:05", "25:00"]);
  assert.equal(plain.clock(12.34), decimal(12.3));
});

test("a day is named unless it is today, by the zone's midnight", () => {
  assert.equal(dated.time("2027-01-15T22:59:00Z"), "23:59");
  assert.equal(dated.time("2027-01-15T23:00:00Z"), `${SATURDAY} 00:00`);
  assert.equal(timed.time(90_000), "25:00");
});

test("a span names each day once, and may be open at either end", () => {
  const [night, early, late] = ["15T22:00", "16T06:00", "16T09:30"].map((time) => `2027-01-${time}:00+01:00`);
  assert.equal(dated.span({ earliest: night, latest: early }), `22:00–${SATURDAY} 06:00`);
  assert.equal(dated.pause({ start: early, end: late }), `${SATURDAY} 06:00–09:30`);
  assert.equal(plain.spans([{ earliest: 0 }, { earliest: null, latest: 0 }, {}]), "from 0, until 0, any time");
  assert.equal(plain.spans(null), "");
});

test("a duration is rounded to minutes, where it is in seconds", () => {
  const words = [29, 30, 3569, 3570, 5400, 93_600].map((length) => timed.duration(length));
  assert.deepEqual(words, ["0 min", "1 min", "59 min", "1 h", "1 h 30 min", "26 h"]);
  assert.equal(unitsOf(MORNING, PLANE).duration(120), "2 min");
  assert.equal(plain.duration(120), "120");
});

test("a stop that is late at all is at least a minute late", () => {
  assert.equal(dated.lateness({ lateness: 5 }), "1 min past due");
  assert.equal(plain.lateness({ lateness: 5 }), "5 past due");
  assert.equal(dated.lateness({ lateness: 0 }), "");
});

test("distances are kilometres on the globe alone", () => {
  assert.equal(dated.distance(12_360), `${decimal(12.4)} km`);
  assert.equal(unitsOf(MORNING, PLANE).distance(360), "360");
});

test("an extra cost is a distance only if every vehicle is paid by distance alone", () => {
  const withCost = (cost) => unitsOf(MORNING, GLOBE, [{}, { cost }]);
  assert.equal(withCost({ fixed: 0, per_distance: 1 }).extraCost(2000), "+2 km");
  assert.equal(dated.extraCost(-2000), "−2 km");
  assert.equal(plain.extraCost(20), "+20 in cost");
  const others = [{ fixed: 5 }, { per_time: 1 }, { per_distance: 0 }, { overtime: { after: 1, per_time: 1 } }];
  for (const cost of others) assert.equal(withCost(cost).extraCost(200), "+200 in cost");
});

test("an instant is written in the style of the other times", () => {
  assert.equal(dated.written(1_800_000_000), "2027-01-15T09:00:00+01:00");
  assert.equal(unitsOf(1_799_996_400, GLOBE).written(1_800_000_000), 1_800_000_000);
});

test("the today of routes is the day of the first call that is still to be made", () => {
  const on = (day) => `2027-01-${day}T23:30:00Z`;
  const todayOf = (stops) =>
    unitsOfRoutes([{ stops }], { place: GLOBE, timezone: "Europe/Paris", fallback: on(20) }).today;
  const [origin, made] = [{ departure: on(10) }, { task: "a", start: on(11), completed: true }];
  assert.equal(todayOf([origin, made, { start: on(12) }, { task: "b", start: on(13) }]), "2027-01-14");
  assert.equal(todayOf([origin, made]), "2027-01-11");
  assert.equal(todayOf([]), "2027-01-21");
});
