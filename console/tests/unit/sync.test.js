import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { Logbook } from "../../public/driver/logbook.js";
import { Sync } from "../../public/driver/sync.js";

const call = (task, more) => ({
  id: `stop-${task}`,
  type: "delivery",
  task,
  location: { x: 1, y: 0 },
  planned: { quantity: 4 },
  completed: false,
  ...more,
});
const [A, B, C] = [call("a"), call("b"), call("c")];

const noSignal = () => Promise.reject(new TypeError("Failed to fetch"));
const refusal = (status, code, more) => () => Response.json({ code, detail: "it cannot be done", ...more }, { status });

/** A phone that has read its route once. The test sets the clock, the `stops`, and the answers `toTap` and `toLook`. */
async function onTheRoad(t, stops = [A, B, C]) {
  const [window, document] = [new EventTarget(), new EventTarget()];
  const localStorage = Object.create({
    getItem: (key) => localStorage[key] ?? null,
    setItem: (key, text) => (localStorage[key] = text),
  });
  Object.assign(globalThis, { document, localStorage, addEventListener: window.addEventListener.bind(window) });
  t.mock.timers.enable({ apis: ["setTimeout", "Date"] });

  const posts = [];
  const service = { stops, posts, looks: 0, toTap: null, toLook: null };
  t.mock.method(globalThis, "fetch", async (address, { method, headers, body }) => {
    assert.equal(headers.authorization, "Bearer token");
    if (method === "POST") {
      posts.push({ address: address.replace("/v1/driver/stops/", ""), key: headers["idempotency-key"], body });
      return service.toTap?.() ?? Response.json({ status: "under_way" });
    }
    assert.equal(address, "/v1/driver/route");
    service.looks++;
    return service.toLook?.() ?? Response.json({ vehicle: "van", stops: service.stops });
  });

  const shown = [];
  const logbook = new Logbook("token", () => shown.push(logbook.entries));
  const sync = new Sync("token", logbook);
  sync.run(() => {});
  await settled();
  const tap = (...what) => {
    sync.tap(...what);
    return settled();
  };
  const wait = (seconds) => {
    t.mock.timers.tick(seconds * 1000);
    return settled();
  };
  const signal = (target, name) => {
    target.dispatchEvent(new Event(name));
    return settled();
  };
  const comeOnline = () => signal(window, "online");
  const lookAtPhone = () => signal(document, "visibilitychange");
  return { service, logbook, sync, shown, tap, wait, comeOnline, lookAtPhone };
}

test("taps wait for a signal, and are then sent in their order, each with its age", async (t) => {
  const { service, logbook, sync, tap, wait, comeOnline } = await onTheRoad(t);
  service.toTap = noSignal;
  await tap("complete", B, { quantity: 3 });
  await wait(60);
  await tap("reopen", B);
  await wait(30);
  await tap("complete", A, { failed: true });
  assert.equal(sync.isCutOff, true);
  assert.equal(new Logbook("token", () => {}).entries.taps.length, 3, "they outlast a reload");

  service.posts.length = 0;
  service.toTap = null;
  await comeOnline();
  assert.deepEqual(
    service.posts.map(({ address, body }) => `${address} ${body}`),
    ['stop-b/complete?age=90 {"quantity":3}', "stop-b/reopen?age=30 {}", 'stop-a/complete?age=0 {"failed":true}'],
  );
  assert.equal(new Set(service.posts.map(({ key }) => key)).size, 3);
  assert.deepEqual([logbook.entries.taps, logbook.entries.notices, sync.isCutOff], [[], [], false]);
});

const PASSING_TROUBLES = {
  "no signal": noSignal,
  "a timeout": refusal(408, "timeout"),
  "too many requests": refusal(429, "too_many_requests"),
  "an error of the service": refusal(500, "internal"),
  "a hotspot's page": () => new Response("<h1>Sign in</h1>"),
  "a proxy's refusal": () => Response.json({ message: "Forbidden" }, { status: 403 }),
};
for (const [trouble, answer] of Object.entries(PASSING_TROUBLES)) {
  test(`after ${trouble} a tap is sent again in five seconds, under the same key`, async (t) => {
    const { service, logbook, sync, tap, wait } = await onTheRoad(t);
    service.toTap = answer;
    await tap("complete", A);
    service.toTap = null;
    await wait(4);
    assert.deepEqual([service.posts.length, logbook.entries.taps.length, sync.isCutOff], [1, 1, true]);
    await wait(1);
    const [first, second] = service.posts;
    assert.deepEqual(second, { ...first, address: "stop-a/complete?age=5" });
    assert.deepEqual([logbook.entries.taps, logbook.entries.notices, sync.isCutOff], [[], [], false]);
  });
}

test("a tap stays until the route that has it is read, so the page never steps back", async (t) => {
  const { service, logbook, shown, tap, wait } = await onTheRoad(t);
  shown.length = 0;
  service.toLook = noSignal;
  await tap("complete", A);
  service.stops = [{ ...A, completed: true }, B, C];
  service.toLook = null;
  await wait(5);
  assert.deepEqual(
    shown.map(({ taps, route }) => [taps.length, route.stops[0].completed]),
    [
      [1, false],
      [0, true],
    ],
  );
  assert.deepEqual(logbook.entries.notices, []);
});

test("a tap that is made while another is on its way goes after it", async (t) => {
  const { service, logbook, tap } = await onTheRoad(t);
  let answer;
  service.toTap = () => new Promise((resolve) => (answer = resolve));
  await tap("complete", A);
  service.toTap = null;
  await tap("complete", B);
  assert.equal(service.posts.length, 1);
  answer(Response.json({ status: "under_way" }));
  await settled();
  assert.deepEqual(
    service.posts.map(({ address }) => address),
    ["stop-a/complete?age=0", "stop-b/complete?age=0"],
  );
  assert.deepEqual(logbook.entries.taps, []);
});

test("a phone whose clock is set back gives no negative age", async (t) => {
  const { service, tap, wait, comeOnline } = await onTheRoad(t);
  await wait(600);
  service.toTap = noSignal;
  await tap("complete", A);
  t.mock.timers.setTime(0);
  await comeOnline();
  assert.equal(service.posts[1].address, "stop-a/complete?age=0");
});

const REFUSALS = {
  "It had been taken off your route.": refusal(409, "stop_gone"),
  "It cannot be done.": refusal(409, "conflict"),
  "That is too much.": refusal(422, "invalid", { errors: [{ message: "that is too much" }] }),
};
for (const [cause, answer] of Object.entries(REFUSALS)) {
  test(`a refused tap is not sent again, and the driver reads “${cause}”`, async (t) => {
    const { service, logbook, sync, tap, wait } = await onTheRoad(t);
    service.toTap = answer;
    await tap("complete", A);
    await wait(5);
    assert.deepEqual([service.posts.length, sync.isCutOff], [1, false]);
    assert.deepEqual(logbook.entries.notices, [
      `Your tap for “Deliver a” was not recorded. ${cause} Tell your dispatcher if you were there.`,
    ]);
  });
}

const CHANGES = {
  "New: d. Taken off: a and c.": [B, call("d")],
  "Changed: a and c.": [call("a", { planned: { quantity: 5 } }), B, call("c", { windows: [{ latest: 9 }] })],
  "Changed: b and c.": [A, call("b", { location: { x: 2, y: 0 } }), call("c", { metadata: "ring twice" })],
  "The stops are in a new order.": [A, C, B],
};
for (const [news, stops] of Object.entries(CHANGES)) {
  test(`the driver is told once of “${news}”`, async (t) => {
    const { service, logbook, wait } = await onTheRoad(t);
    service.stops = stops;
    await wait(5);
    await wait(5);
    assert.deepEqual(logbook.entries.notices, [`Your route has changed. ${news}`]);
    assert.deepEqual(logbook.entries.route.stops, stops);
  });
}

test("a stop that is done out of turn is no change of the route", async (t) => {
  const { service, logbook, wait } = await onTheRoad(t);
  service.stops = [{ ...C, completed: true }, A, B];
  await wait(5);
  assert.deepEqual([logbook.entries.route.stops, logbook.entries.notices], [service.stops, []]);
});

test("a loading that counts for more than the driver saw is pointed out", async (t) => {
  const visit = { id: "visit", type: "depot", completed: false, loaded: [{ task: "a", quantity: 4 }] };
  const { service, logbook, tap } = await onTheRoad(t, [visit, A, B]);
  service.stops = [{ ...visit, completed: true, loaded: [...visit.loaded, { task: "b", quantity: 2 }] }, A, B];
  await tap("complete", visit);
  assert.deepEqual(logbook.entries.notices, [
    "The loading list changed meanwhile. If you do not have b (2) aboard, tell your dispatcher.",
  ]);
});

test("an ended link is tried again only when the driver looks, and may then open again", async (t) => {
  const { service, logbook, wait, lookAtPhone } = await onTheRoad(t);
  service.toLook = refusal(410, "route_completed");
  await wait(5);
  await wait(60);
  assert.deepEqual([logbook.entries.ending, logbook.entries.route, service.looks], ["route_completed", null, 2]);

  service.toLook = null;
  await lookAtPhone();
  assert.deepEqual([logbook.entries.ending, logbook.entries.route.stops], [null, [A, B, C]]);
});

test("any other refusal of the route leaves the saved one", async (t) => {
  const { service, logbook, sync, wait } = await onTheRoad(t);
  service.toLook = refusal(404, "not_found");
  await wait(5);
  assert.deepEqual([logbook.entries.ending, logbook.entries.route.stops, sync.isCutOff], [null, [A, B, C], true]);
});
