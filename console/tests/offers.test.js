// An outside driver on a phone, from idle time to earnings.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Driver } from "./driver.js";
import { PHONE, assertFits, button, open, region, screenshot, shows, store } from "./harness.js";
import { startSignal } from "./signal.js";

const time = (clock, day = 14) => `2027-01-${day}T${clock}:00+01:00`;
const place = (north) => ({ lat: 45.75 + north / 100, lon: 4.85 });
const hours = (day = 14) => ({ origin: place(0), earliest: time("09:00", day), latest: time("12:00", day) });
const order = (id, north, more) => ({
  id,
  kind: "delivery",
  location: place(north),
  quantity: 4,
  metadata: { customer: `the ${id} shop` },
  ...more,
});

/** At 07:30, with an offer of 5 and 10 for each stop, unless the van has no `availability`. */
async function outside(t, { tasks = [order("bread", 1), order("fish", 2)], of = "vehicle", ...van } = {}) {
  const signal = await startSignal(t);
  const device = { ...PHONE, geolocation: { latitude: 45.7, longitude: 4.8 }, permissions: ["geolocation"] };
  const settings = { device, allowed: signal.url, flags: ["--public-url", signal.url], time: time("07:30") };
  const { page, service, newPage } = await open(t, settings);
  signal.target = service.url;
  const cost = { fixed: 5, per_stop: 10, per_distance: 0 };
  await store(service, {
    depot: { location: place(0), settings: { timezone: "Europe/Paris" } },
    tasks,
    vehicles: [{ id: "van", capacity: 20, unit: "kg", must_accept: true, cost, availability: [hours()], ...van }],
  });
  const [route] = van.availability?.length === 0 ? [] : await service.goLive();
  const { url } = await service.call(of === "vehicle" ? "/v1/vehicles/van/link" : `/v1/routes/${route.id}/link`, {});
  await page.goto(url);
  const driver = new Driver(page, signal);
  const answer = async (verb) => {
    await driver.tap(verb);
    await driver.tap(`Yes, ${verb.toLowerCase()}`);
  };
  const offerOf = async () => (await service.call(`/v1/routes/${route.id}`)).offer;
  return { driver, page, offer: region(page, "Offer"), answer, offerOf, service, signal, newPage, url };
}

test("a driver states idle time, accepts an offer, drives it and sees what it has earned", async (t) => {
  const { driver, page, offer, answer, service } = await outside(t, { availability: [] });
  await shows(driver.main, "Nothing to drive");
  await driver.tap("Idle time");
  await page.getByLabel("From, time").fill("09:00");
  await page.getByLabel("Until, time").fill("08:00");
  await driver.tap("Start where I am now");
  await page.waitForFunction(() => document.querySelector("[name=origin]").value === "45.70000, 4.80000");
  await driver.tap("Add this time");
  await driver.alert.waitFor();
  await page.getByLabel("Until, time").fill("12:00");
  await driver.tap("Add this time");
  await shows(region(page, "Your idle time"), /09:00–12:00\s*from 45.7, 4.8/);
  await assertFits(page);
  await screenshot(page, "driver-idle-time");

  await service.goLive();
  await driver.look();
  await driver.tap("Work 1 offer");
  const terms = await shows(offer, "25.00");
  assert.match(terms, /Thu 14 Jan 09:00–09:\d\d.*km.*Stops\s+2.*8 kg.*within \d km.*Answer by\s+07:4\d/s);
  assert.doesNotMatch(await page.content(), /bread|fish/);
  await assertFits(page);
  await screenshot(page, "driver-offer");
  await answer("Accept");
  await shows(driver.main, "pays 25.00");
  assert.equal(await driver.alert.count(), 0);

  service.setClock(time("09:30"));
  await driver.make("Depot", "bread", "fish");
  await shows(driver.main, "All done");
  await driver.tap("Earnings");
  await page.getByLabel("Period").selectOption("All time");
  await shows(region(page, "Earnings"), /25\.00.*1 route · 2 stops.*Thu 14 Jan 09:00/s);
  await screenshot(page, "driver-earnings");
});

test("an offer that changes under the thumb is not accepted", async (t) => {
  const { driver, offer, answer, offerOf, service } = await outside(t, { of: "route" });
  await driver.tap("Accept");
  await service.call("/v1/tasks/fish/cancel", {});
  await driver.tap("Yes, accept");
  await shows(driver.alert, "The offer has changed, so your answer did not count");
  await shows(offer, /This offer has changed.*15\.00/s);
  assert.equal((await offerOf()).status, "pending");
  await answer("Accept");
  await shows(driver.stop, "Depot");
  assert.equal((await offerOf()).cost, 15);
});

test("an answer needs a signal, and a second tab learns that it came too late", async (t) => {
  const { driver, page, offer, offerOf, signal, newPage, url } = await outside(t);
  const other = new Driver(await newPage(PHONE), signal);
  await other.page.goto(url);
  await other.tap("Accept");
  await offer.waitFor();
  signal.state = "none";
  await driver.tap("Decline");
  await page.getByLabel("Why not").fill("<b>flat</b> tyre");
  await driver.tap("Yes, decline");
  await shows(driver.alert, "No signal, so your answer may not have arrived");
  assert.equal((await offerOf()).status, "pending");

  signal.state = "good";
  await driver.tap("Yes, decline");
  await shows(driver.main, "Nothing to drive");
  assert.equal((await offerOf()).reason, "<b>flat</b> tyre");
  await other.tap("Yes, accept");
  await shows(other.alert, "already been declined");
});

test("a route that loses an order shows its new pay before the driver goes on, also after a reload", async (t) => {
  const { driver, page, answer, service } = await outside(t);
  await answer("Accept");
  await driver.stop.waitFor();
  await service.call("/v1/tasks/fish/cancel", {});
  await driver.look();
  await shows(region(page, "New pay"), /now pays 15\.00.*paid 25\.00 before/s);
  await screenshot(page, "driver-new-pay");
  await page.reload();
  await driver.sent();
  assert.equal(await button(page, "Done").count(), 0);
  await driver.tap("Go on");
  await driver.make("Depot", "bread");
});

test("an addition is offered beside the stop in hand, and declining it leaves the route", async (t) => {
  const { driver, page, offer, answer, service } = await outside(t, { top_ups: true });
  await answer("Accept");
  await driver.stop.waitFor();
  const offerMore = async (id) => {
    await service.call("/v1/tasks", order(id, 3));
    await service.goLive();
    await driver.look();
    await shows(offer, /1 more stop.*10\.00 more 35\.00 in all/is);
    assert.doesNotMatch(await page.content(), new RegExp(id));
  };
  await offerMore("cheese");
  await screenshot(page, "driver-addition", { fullPage: false });
  await answer("Decline");
  await offer.waitFor({ state: "hidden" });
  await shows(driver.main, "pays 25.00");
  assert.equal(await driver.alert.count(), 0);

  await offerMore("wine");
  await answer("Accept");
  await shows(driver.alert, "New: wine.");
  await shows(driver.main, "pays 35.00");
  await driver.stop.waitFor();
});

test("taps made without a signal count for their own route, among several", async (t) => {
  const on = (day) => ({ windows: [{ earliest: time("09:00", day), latest: time("12:00", day) }] });
  const { driver, page, service, signal } = await outside(t, {
    must_accept: false,
    availability: [hours(14), hours(15)],
    tasks: [order("today", 1, on(14)), order("tomorrow", 2, on(15))],
  });
  await shows(region(page, "Your other routes"), "Fri 15 Jan");
  signal.state = "none";
  await driver.make("Depot", "today");
  await driver.regainSignal();
  await shows(driver.main, "All done");
  await region(page, "Your other routes").getByRole("button").tap();
  await shows(driver.stop, "tomorrow");
  const statuses = (await service.call("/v1/tasks")).items.map(({ status }) => status);
  assert.deepEqual(statuses, ["done", "assigned"]);

  await driver.tap("Idle time");
  await button(page, "Withdraw").last().tap();
  await driver.tap("Yes, withdraw");
  await shows(driver.alert, "You have a route in those hours");
  await service.call("/v1/vehicles/van/link", {}, "DELETE");
  await driver.look();
  await shows(driver.main, "This link does not work");
});
