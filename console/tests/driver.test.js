// The driver's page, where signals come and go.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Dispatcher, tap } from "./dispatcher.js";
import { PHONE, button, open, region, screenshot, shows, store } from "./harness.js";
import { startSignal } from "./signal.js";

const at = (x) => ({ x, y: 0 });
const order = (id, x) => ({ id, kind: "delivery", location: at(x), quantity: 4 });

/** The route is: depot, a, b. */
async function onTheRoad(t) {
  const signal = await startSignal(t);
  const settings = { device: PHONE, allowed: signal.url, flags: ["--public-url", signal.url] };
  const { page: phone, service, newPage } = await open(t, settings);
  signal.target = service.url;
  const vehicles = [{ id: "van", capacity: 20, availability: [{ origin: at(0), destination: at(40) }] }];
  await store(service, { depot: { location: at(0) }, tasks: [order("a", 10), order("b", 20)], vehicles });
  const [{ id }] = await service.goLive();
  await phone.goto((await service.call(`/v1/routes/${id}/link`, {})).url);
  const stop = region(phone, "Next stop");
  await shows(stop, "Depot");
  const completions = async () =>
    (await service.call("/v1/events")).items.filter(({ type }) => type === "stop.completed");
  return { phone, signal, service, newPage, stop, completions };
}

test("taps without a signal outlast a reload, and are sent later in their order", async (t) => {
  const { phone, signal, service, stop, completions } = await onTheRoad(t);
  while (!(await phone.evaluate(() => caches.match("/driver").then(Boolean)))) await phone.waitForTimeout(50);
  await phone.evaluate(() => navigator.serviceWorker.ready);
  signal.state = "none";
  await tap(phone, "Done");
  await tap(phone, "Failed");
  await phone.reload();
  await shows(phone.getByRole("status"), "No signal. 2 taps will be sent");
  await shows(stop, "Deliver b");
  await screenshot(phone, "driver-offline");
  assert.deepEqual(await completions(), []);

  signal.state = "good";
  await phone.getByRole("status").waitFor({ state: "hidden" });
  assert.equal((await completions()).length, 2);
  assert.equal((await service.call("/v1/tasks/a")).open, 4);
  await shows(region(phone, "Still to come"), "Depot");
});

test("a tap whose answer is lost counts once, even if the dispatcher has taken it back", async (t) => {
  const { phone, signal, service, stop, completions } = await onTheRoad(t);
  signal.state = "one-way";
  await tap(phone, "Done");
  await shows(phone.getByRole("status"), "1 tap will be sent");
  const [{ data }] = await completions();
  await service.call(`/v1/routes/${data.route}/stops/${data.id}/reopen`, {});
  signal.state = "good";
  await shows(stop, "Depot");
  assert.equal((await completions()).length, 1);
});

test("it follows a re-plan, says which tap came too late, and ends when the link is revoked", async (t) => {
  const { phone, signal, service, newPage, stop } = await onTheRoad(t);
  await service.call("/v1/tasks", order("c", 5));
  await service.goLive();
  await shows(phone.getByRole("alert"), "Your route has changed. New: c.");
  await tap(phone, "OK");
  await tap(phone, "Done");
  await shows(stop, "Deliver c");
  await tap(phone, "Undo");
  await shows(stop, "Depot");
  await tap(phone, "Done");
  await shows(stop, "Deliver c");

  signal.state = "none";
  await service.call("/v1/tasks/c/cancel", {});
  await tap(phone, "Done");
  signal.state = "good";
  await shows(phone.getByRole("alert"), "“Deliver c” was not recorded");

  const desk = new Dispatcher(await newPage());
  await desk.page.goto(service.url);
  await desk.find("van");
  await button(desk.panel, "Driver's link").click();
  await desk.dialog.getByRole("link").waitFor();
  await desk.confirm("Revoke all its links");
  await shows(phone.locator("main"), "This link does not work");
  assert.equal(await stop.count(), 0);
});
