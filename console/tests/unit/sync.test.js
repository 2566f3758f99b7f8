import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { Logbook } from "../../public/driver/logbook.js";
import { inSentences } from "../../public/driver/news.js";
import { Sync } from "../../public/driver/sync.js";
import { afterTaps, standing } from "../../public/driver/taps.js";

const call = (task, more) => ({
  id: `stop-${task}`,
  type: "delivery",
  task,
  location: { x: 1, y: 0 },
  quantity: 4,
  completed: false,
  ...more,
});
const [A, B, C] = [call("a"), call("b"), call("c")];
const ORIGIN = { id: "origin", type: "origin", location: { x: 0, y: 0 }, departure: 0 };
const routeOf = (stops, more) => ({ id: "route", revision: 1, vehicle: "van", stops: [ORIGIN, ...stops], ...more });

const noSignal = () => Promise.reject(new TypeError("Failed to fetch"));
const refusal = (status, code) => () => Response.json({ code, detail: "it cannot be done" }, { status });
const all = (status) => (items) => Response.json({ items: items.map(({ key }) => ({ key, status })) });

/** A phone that has read its route once. The test sets the clock, the `route`, and the answers `toTaps` and `toLook`. */
async function onTheRoad(t, stored = {}) {
  const [window, document] = [new EventTarget(), new EventTarget()];
  const storage = {
    getItem: (key) => localStorage[key] ?? null,
    setItem: (key, text) => (localStorage[key] = text),
    removeItem: (key) => delete localStorage[key],
  };
  const localStorage = Object.assign(Object.create(storage), stored);
  Object.assign(globalThis, { document, localStorage, addEventListener: window.addEventListener.bind(window) });
  t.mock.timers.enable({ apis: ["setInterval", "Date"] });

  const service = { route: routeOf([A, B, C]), posts: [], looks: 0, toTaps: null, toLook: null };
  t.mock.method(globalThis, "fetch", async (address, { headers, body }) => {
    assert.equal(headers.authorization, "Bearer token");
    if (address === "/v1/driver/completions") {
      const { items } = JSON.parse(body);
      service.posts.push(items);
      return (service.toTaps ?? all("applied"))(items);
    }
    assert.equal(address, "/v1/driver/route");
    service.looks++;
    return service.toLook?.() ?? Response.json(service.route);
  });

  /** For each change, the orders that the page shows as done. */
  const shown = [];
  const logbook = new Logbook("token", () => {
    const { stops } = afterTaps(logbook.entries.route ?? { stops: [] }, logbook.taps);
    shown.push(String(stops.filter(({ completed }) => completed).map(({ task }) => task)));
  });
  const sync = new Sync(logbook);
  sync.run(() => {});
  await settled();
  const tap = (...what) => {
    sync.tap(...what);
    return settled();
  };
  const wait = async (seconds) => {
    for (let second = 0; second < seconds; second++) {
      t.mock.timers.tick(1000);
      await settled();
    }
  };
  const signal = (target, name) => {
    target.dispatchEvent(new Event(name));
    return settled();
  };
  const comeOnline = () => signal(window, "online");
  const touch = () => signal(window, "pointerdown");
  const setHidden = (hidden) => signal(Object.assign(document, { hidden }), "visibilitychange");
  return { service, logbook, sync, shown, storage, tap, wait, comeOnline, touch, setHidden };
}

test("taps wait for a signal, and are then sent in their order, each with its age and its goods", async (t) => {
  const { service, logbook, sync, tap, wait, comeOnline } = await onTheRoad(t);
  service.toTaps = noSignal;
  await tap("complete", B, { quantity: 3 });
  await wait(60);
  await tap("reopen", B);
  await wait(30);
  await tap("complete", A, { failed: true });
  await tap("complete", C);
  assert.equal(sync.signal, "none");
  assert.equal(new Logbook("token", () => {}).taps.length, 4, "they outlast a reload");

  service.toTaps = null;
  await comeOnline();
  const items = service.posts.at(-1);
  const about = (task, turn) => ({ key: items[turn].key, stop: `stop-${task}`, type: "delivery", task });
  assert.deepEqual(items, [
    { ...about("b", 0), age: 90, quantity: 3 },
    { ...about("b", 1), age: 30, reopen: true },
    { ...about("a", 2), age: 0, failed: true },
    { ...about("c", 3), age: 0, quantity: 4 },
  ]);
  assert.equal(new Set(items.map(({ key }) => key)).size, 4);
  assert.deepEqual([logbook.taps, sync.signal], [[], "good"]);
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
    service.toTaps = answer;
    await tap("complete", A);
    service.toTaps = null;
    await wait(4);
    assert.deepEqual([service.posts.length, logbook.taps.length, sync.signal], [1, 1, "none"]);
    await wait(1);
    const [[first], [second]] = service.posts;
    assert.deepEqual(second, { ...first, age: 5 });
    assert.deepEqual([logbook.taps, sync.signal], [[], "good"]);
  });
}

test("a tap stays until the route that has it is read, so the page never steps back", async (t) => {
  const { service, logbook, shown, tap, wait } = await onTheRoad(t);
  shown.length = 0;
  service.toLook = noSignal;
  await tap("complete", A);
  service.route = routeOf([{ ...A, completed: true }, B, C], { revision: 2 });
  service.toLook = null;
  await wait(10);
  assert.deepEqual(new Set(shown), new Set(["a"]));
  assert.deepEqual([logbook.taps, logbook.entries.notices, service.posts.length], [[], [], 1]);
});

test("a tap that is made while another is on its way goes after it", async (t) => {
  const { service, logbook, tap } = await onTheRoad(t);
  let answer;
  service.toTaps = (items) => new Promise((resolve) => (answer = () => resolve(all("applied")(items))));
  await tap("complete", A);
  service.toTaps = null;
  await tap("complete", B);
  assert.equal(service.posts.length, 1);
  answer();
  await settled();
  assert.deepEqual(
    service.posts.map((items) => items.map(({ task }) => task)),
    [["a"], ["b"]],
  );
  assert.deepEqual(logbook.taps, []);
});

test("a phone whose clock is set back keeps its taps in order, and gives no negative age", async (t) => {
  const { service, tap, wait } = await onTheRoad(t);
  await wait(60);
  service.toTaps = noSignal;
  await tap("complete", A);
  t.mock.timers.setTime(0);
  await tap("complete", B);
  assert.deepEqual(
    service.posts.at(-1).map(({ task, age }) => `${task} ${age}`),
    ["a 0", "b 0"],
  );
});

test("a tap that the service cannot read keeps no other back, and stays on the phone", async (t) => {
  const { service, logbook, tap, wait, comeOnline } = await onTheRoad(t);
  service.toTaps = noSignal;
  for (const stop of [A, B, C]) await tap("complete", stop);
  const isFaulty = ({ task }) => task === "a";
  service.toTaps = (items) => (items.some(isFaulty) ? refusal(422, "invalid_input")() : all("applied")(items));
  await comeOnline();
  const { length: posts } = service.posts;
  await wait(30);
  assert.deepEqual(
    logbook.taps.map(({ stop, status }) => `${stop.task} ${status}`),
    ["a refused"],
  );
  assert.equal(service.posts.length, posts);
});

test("a held tap is asked after until its link has lapsed, and is then left to the dispatcher", async (t) => {
  const { service, logbook, shown, tap, wait } = await onTheRoad(t);
  service.toTaps = all("held");
  await tap("complete", A);
  await wait(10);
  assert.deepEqual([service.posts.length, shown.at(-1)], [2, "a"]);
  service.toTaps = service.toLook = refusal(401, "link_invalid");
  await wait(10);
  assert.deepEqual(logbook.taps, []);
});

test("a tap is sent although the phone's storage is full", async (t) => {
  const { service, logbook, storage, tap, comeOnline } = await onTheRoad(t);
  storage.setItem = () => assert.fail("the storage is full");
  service.toTaps = noSignal;
  await tap("complete", A);
  assert.equal(logbook.isFragile, true);
  service.toTaps = null;
  await comeOnline();
  assert.deepEqual([service.posts.at(-1)[0].task, logbook.taps], ["a", []]);
});

test("the taps that an earlier version of the page has saved are sent", async (t) => {
  const taps = [{ key: "old", verb: "complete", stop: A, handover: {}, at: 0 }];
  const saved = { route: { vehicle: "van", stops: [ORIGIN, A] }, taps, notices: ["New: a."], savedAt: 0 };
  const { service } = await onTheRoad(t, { "sparehaul-route token": JSON.stringify(saved) });
  assert.deepEqual(service.posts, [[{ key: "old", stop: "stop-a", type: "delivery", task: "a", age: 0, quantity: 4 }]]);
});

const CHANGES = {
  "New: d. Taken off: a and c.": [B, call("d")],
  "Changed: a (now 5) and c (window until 9).": [
    call("a", { quantity: 5 }),
    B,
    call("c", { windows: [{ latest: 9 }] }),
  ],
  "Changed: b (another place) and c (new notes).": [
    A,
    call("b", { location: { x: 2, y: 0 } }),
    call("c", { metadata: "ring twice" }),
  ],
  "The stops are in a new order.": [A, C, B],
  "Reported for you: c.": [{ ...C, completed: true }, A, B],
  "The times are new: b is now at about 7.": [A, call("b", { start: 7 }), C],
};
for (const [news, stops] of Object.entries(CHANGES)) {
  test(`the driver is told once of “${news}”`, async (t) => {
    const { service, logbook, wait } = await onTheRoad(t);
    service.route = routeOf(stops, { revision: 2 });
    await wait(20);
    assert.equal(inSentences(logbook.entries.notices).join(" "), news);
  });
}

test("a stop that has only got another id is no news", async (t) => {
  const { service, logbook, wait } = await onTheRoad(t);
  service.route = routeOf([{ ...A, id: "other" }, B, C], { revision: 2 });
  await wait(10);
  assert.deepEqual([logbook.entries.route.stops[1].id, logbook.entries.notices], ["other", []]);
});

test("it looks every 10 seconds while in use, every 30 when left alone, and never while hidden", async (t) => {
  const { service, wait, touch, setHidden } = await onTheRoad(t);
  const looksIn = async (seconds) => {
    service.looks = 0;
    await wait(seconds);
    return service.looks;
  };
  assert.equal(await looksIn(600), 60);
  await wait(10);
  assert.equal(await looksIn(60), 2);
  await touch();
  assert.equal(await looksIn(60), 6);
  await setHidden(true);
  assert.equal(await looksIn(60), 0);
  await setHidden(false);
  assert.equal(service.looks, 1);
});

test("an ended link is tried again, and may then open again", async (t) => {
  const { service, logbook, wait } = await onTheRoad(t);
  service.toLook = refusal(410, "route_ended");
  await wait(10);
  assert.deepEqual([logbook.entries.ending, logbook.entries.route], ["route_ended", null]);

  service.toLook = null;
  await wait(30);
  assert.deepEqual([logbook.entries.ending, logbook.entries.route], [null, service.route]);
  assert.deepEqual(inSentences(logbook.entries.notices), ["You have more to do."]);
});

test("any other refusal of the route leaves the saved one", async (t) => {
  const { service, logbook, sync, wait } = await onTheRoad(t);
  service.toLook = refusal(404, "not_found");
  await wait(10);
  assert.deepEqual([logbook.entries.ending, logbook.entries.route, sync.signal], [null, service.route, "none"]);
});

test("an undo leaves alone the tap of another route whose stop has the same id", () => {
  const held = { verb: "complete", stop: A, route: "yesterday", token: "old", status: "held" };
  const undo = { verb: "reopen", stop: A, route: "today", token: "token" };
  assert.deepEqual(standing([held, undo]), [held, undo]);
  assert.deepEqual(standing([held, { ...undo, route: "yesterday" }]), []);
});
