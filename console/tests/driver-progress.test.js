// The route that a phone works out without a signal is the one that the service has once the taps arrive.

import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { test } from "node:test";
import { handIn, readRoute } from "../public/driver/link.js";
import { afterReading } from "../public/driver/reading.js";
import { afterTaps } from "../public/driver/taps.js";
import { canBeDone, nextStop } from "../public/lib/stops.js";
import { Service } from "./service.js";

const DAYS = Number(process.env.DAYS ?? 12);

/** Returns a function that gives a whole number below its argument. */
function dice(seed) {
  let state = seed * 7919 + 1;
  return (sides) => {
    state = (state * 48271) % 2147483647;
    return state % sides;
  };
}

/** One van with reloads, deliveries, pickups and shipments, for one depot or two. */
function randomDay(roll) {
  const place = () => ({ x: roll(50), y: roll(50) });
  const depots = ["main", "east"].slice(0, 1 + roll(2)).map((id) => ({ id, location: place() }));
  const task = (_, n) => {
    const kind = ["delivery", "delivery", "pickup", "shipment"][roll(4)];
    const ends =
      kind === "shipment" ? { pickup: { location: place() }, delivery: { location: place() } } : { location: place() };
    return { id: `t${n}`, kind, depot: depots[roll(depots.length)].id, quantity: 2 + roll(5), ...ends };
  };
  const hours = { origin: place(), ...(roll(2) && { destination: place() }) };
  const vehicle = { id: "van", capacity: 12, availability: [hours] };
  return { depots, tasks: Array.from({ length: 7 }, task), vehicle };
}

/** Mostly the next stop as planned, and else out of turn, short, failed or undone. */
function randomDeed(stops, roll) {
  const last = stops.findLast(({ completed, type }) => completed && type !== "origin");
  if (last && roll(6) === 0) return { verb: "reopen", stop: last, handover: {} };
  const open = stops.filter((stop) => stop.type !== "origin" && canBeDone(stops, stop));
  const stop = roll(5) === 0 ? open[roll(open.length)] : nextStop(stops);
  const fewer = (item) => ({ task: item.task, quantity: item.quantity - roll(2) * roll(item.quantity + 1) });
  const loaded = stop.loaded?.map(fewer).filter(({ quantity }) => quantity > 0);
  const mishaps = stop.task == null ? [{ loaded }] : [{ failed: true }, { quantity: stop.quantity - 1 }];
  return { verb: "complete", stop, handover: roll(3) === 0 ? mishaps[roll(mishaps.length)] : {} };
}

/** All that the driver acts on. */
function outline(stops) {
  const list = (verb, cargo = []) => cargo.map(({ task, quantity }) => `${verb} ${task}:${quantity}`).sort();
  const line = ({ type, task, quantity, completed, shortfall, loaded, unloaded }) => {
    const call = task ? [`${task}:${quantity}`, `short ${shortfall?.quantity ?? 0}`] : [];
    return [completed ? "done" : "open", type, ...call, ...list("load", loaded), ...list("unload", unloaded)].join(" ");
  };
  return stops.filter(({ type }) => type !== "origin").map(line);
}

for (let seed = 1; seed <= DAYS; seed++) {
  test(`on random day ${seed} the phone and the service agree`, async (t) => {
    const service = await new Service().start({});
    t.after(() => service.stop());
    const { fetch } = globalThis;
    t.mock.method(globalThis, "fetch", (address, init) => fetch(new URL(address, service.url), init));
    const roll = dice(seed);
    const { depots, tasks, vehicle } = randomDay(roll);
    for (const depot of depots) await service.call("/v1/depots", depot);
    await service.call("/v1/vehicles", vehicle);
    await service.call("/v1/tasks", tasks);
    const select = { depots: depots.map(({ id }) => id), dispatch: true };
    const job = await service.call("/v1/jobs", { select, search: { iterations: 30 } });
    await service.call(`/v1/jobs/${job.id}?wait=120`);
    const [{ id }] = (await service.call("/v1/routes")).items;
    const token = new URL((await service.call(`/v1/routes/${id}/link`, {})).url).hash.slice(1);
    let { route: saved } = await readRoute(token);

    let taps = [];
    let { stops } = saved;
    while (nextStop(stops)) {
      const tap = { ...randomDeed(stops, roll), key: randomUUID(), token, route: saved.id, at: Date.now() };
      taps.push(tap);
      const before = outline(stops);
      stops = afterTaps(saved, taps).stops;
      const story = JSON.stringify({ before, verb: tap.verb, stop: outline([tap.stop]), ...tap.handover }, null, 1);
      assert.deepEqual(await handIn(token, [tap]), [[tap.key, "applied"]], story);
      const recorded = await service.call(`/v1/routes/${id}`);
      assert.deepEqual({ story, stops: outline(stops) }, { story, stops: outline(recorded.stops) });
      if (roll(4) > 0) continue;

      // The phone has a signal for a moment.
      const entries = afterReading({ route: saved, notices: [] }, await readRoute(token), { token, taps, spent: taps });
      assert.deepEqual(entries.notices, [], story);
      saved = entries.route;
      stops = saved.stops;
      taps = [];
    }
  });
}
