// The driver's page tells of each change that the dispatcher makes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { at, onTheRoad, order, van } from "./driver.js";
import { assertFits, screenshot, shows } from "./harness.js";

test("it tells of a change to the loading list", async (t) => {
  const { driver, service } = await onTheRoad(t);
  await service.call("/v1/tasks", order("d", 15));
  await service.call("/v1/tasks/c/cancel", {});
  await service.goLive();
  await driver.look();
  const notice = await shows(driver.alert, "New: d.");
  assert.match(notice, /^Your route has changed\./);
  assert.match(notice, /At Depot main, also load: d \(4\)\./);
  assert.match(notice, /At Depot main, do not load: c \(4\)\./);
  assert.match(notice, /Taken off: c\./);
  await assertFits(driver.page);
  await screenshot(driver.page, "driver-news", { fullPage: false });
});

test("it tells of a reload", async (t) => {
  const { driver, service } = await onTheRoad(t);
  await driver.make("Depot");
  await driver.sent();
  await service.call("/v1/tasks", order("d", 15));
  await service.goLive();
  await driver.look();
  await shows(driver.alert, /New: Depot main \(load d\) and d\./);
});

test("it tells of a break that has moved, and of another finish", async (t) => {
  const lunch = (earliest) => ({ id: "lunch", duration: 30, windows: [{ earliest, latest: earliest + 2 }] });
  const hours = (earliest, end) => ({ destination: at(end), latest: 500, breaks: [lunch(earliest)] });
  const { driver, service } = await onTheRoad(t, { vehicles: [van(hours(12, 40))] });
  const change = async (...terms) => {
    await service.call("/v1/vehicles/van", van(hours(...terms)), "PUT");
    await service.goLive();
    await driver.look();
  };
  await change(24, 40);
  await shows(driver.alert, /Break: lunch is now at 2\d–5\d\./);
  await driver.tap("OK");
  await change(24, 60);
  await shows(driver.alert, /Changed: Finish \(another place\)\..*You now finish at about 90\./s);
});

test("times that only follow the clock, or the driver's own taps, are no news", async (t) => {
  const hours = { earliest: "2027-01-15T08:00Z", latest: "2027-01-15T17:00Z" };
  const { driver, service } = await onTheRoad(t, { vehicles: [van(hours)], time: hours.earliest });
  await driver.make("Depot");
  await driver.sent();
  service.setClock("2027-01-15T09:00Z");
  await driver.look();
  await shows(driver.stop, "Your dispatcher is waiting for word of this stop.");
  service.setClock("2027-01-15T10:00Z");
  await driver.make("Deliver a");
  await shows(driver.stop, /Deliver b.*about 10:0/s);
  assert.equal(await driver.alert.count(), 0);
});

test("a notice gives way to later news of its order, and goes with the next stop", async (t) => {
  const { driver, service } = await onTheRoad(t);
  await service.call("/v1/tasks", order("d", 15));
  await service.goLive();
  await driver.look();
  await shows(driver.alert, "New: d.");
  await service.call("/v1/tasks/d/cancel", {});
  await driver.look();
  assert.doesNotMatch(await shows(driver.alert, "Taken off: d."), /New: d|also load/);

  const aMinuteLater = Date.now() + 60_000;
  await driver.page.clock.setFixedTime(aMinuteLater);
  await driver.make("Depot");
  await shows(driver.stop, "Deliver a");
  assert.equal(await driver.alert.count(), 0);
});

test("the link of a driver who has finished early shows the work that follows", async (t) => {
  const { driver, service, done } = await onTheRoad(t, { tasks: [order("a", 10)], vehicles: [van({ latest: 500 })] });
  await driver.make("Depot", "Deliver a");
  await shows(driver.main, "Your route is complete");
  await service.call("/v1/tasks", order("more", 20));
  await service.goLive();
  await driver.look();
  await shows(driver.alert, "Your route has changed.");
  await driver.make("Depot", "Deliver more");
  await shows(driver.main, "Your route is complete");
  assert.deepEqual(await done(), { a: 4, more: 4 });
});
