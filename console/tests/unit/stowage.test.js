import assert from "node:assert/strict";
import { test } from "node:test";
import { counterpartOf, keptAboard, otherEndOf } from "../../public/lib/stowage.js";

const cargo = (quantities) => Object.entries(quantities).map(([task, quantity]) => ({ task, quantity }));
const depot = (loaded = {}, unloaded = {}) => ({ type: "depot", loaded: cargo(loaded), unloaded: cargo(unloaded) });
const pickup = (task, quantity) => ({ type: "pickup", task, quantity });
const delivery = (task, quantity) => ({ type: "delivery", task, quantity });

/** For each stop, the position of the one that `find` gives. */
const positions = (find, stops) => stops.map((stop) => find(stops, stop)).map((found) => found && stops.indexOf(found));
const NONE = undefined;

test("depot goods get on and off at the nearest visit that lists them", () => {
  const stops = [
    depot({ a: 2 }),
    delivery("a", 2),
    pickup("b", 1),
    depot({ a: 3 }),
    depot({ c: 1 }, { b: 1 }),
    delivery("a", 3),
    pickup("b", 4),
    depot({}, { b: 4 }),
  ];
  assert.deepEqual(positions(counterpartOf, stops), [NONE, 0, 4, NONE, NONE, 3, 7, NONE]);
  assert.deepEqual(positions(otherEndOf, stops), Array(8).fill(NONE));
});

test("each share of a shipment has its own two ends, whatever lies between", () => {
  const stops = [pickup("s", 2), depot(), delivery("s", 2), pickup("s", 3), pickup("t", 1), delivery("s", 3)];
  assert.deepEqual(positions(otherEndOf, stops), [2, NONE, 0, 5, NONE, 3]);
});

test("a pickup that failed has no end in the next share", () => {
  const stops = [pickup("s", 0), pickup("s", 3), delivery("s", 3)];
  assert.deepEqual(positions(counterpartOf, stops), [NONE, 2, 1]);
});

test("a shipment that lost its delivery gets off at a depot", () => {
  const stops = [pickup("s", 2), depot({}, { s: 2 })];
  assert.deepEqual(positions(counterpartOf, stops), [1, NONE]);
});

test("a visit keeps what came with the vehicle and gets off later", () => {
  const visit = depot({ fresh: 1 }, { here: 1 });
  const stops = [
    depot({ half: { kg: 10, m3: 2 }, gone: { kg: 1 } }),
    delivery("half", { kg: 4, m3: 2 }),
    delivery("gone", { kg: 1 }),
    pickup("here", 1),
    pickup("elsewhere", { kg: 3 }),
    pickup("shipment", { kg: 5 }),
    visit,
    delivery("half", { kg: 6 }),
    delivery("fresh", 1),
    delivery("shipment", { kg: 5 }),
    pickup("here", 2),
    depot({}, { elsewhere: { kg: 3 }, here: 2 }),
  ];
  assert.deepEqual(keptAboard(stops, visit), cargo({ half: { kg: 6 }, elsewhere: { kg: 3 }, shipment: { kg: 5 } }));
});

test("it keeps neither the dust of fractions, nor goods that no later stop awaits", () => {
  const visit = depot({ a: 1 });
  const before = [depot({ a: 0.1 + 0.2 }), delivery("a", 0.3), pickup("b", 1)];
  assert.deepEqual(keptAboard([...before, visit, delivery("a", 1)], visit), []);
});
