// Two depots with one fleet: each page tells the truth about the other's routes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, region, screenshot, shows } from "./harness.js";
import { at, morning, order } from "./morning.js";

/** The van has a route for main, and east's order is open. */
const twoDepots = (t) =>
  morning(t, {
    depot: [
      { id: "main", location: at(0) },
      { id: "east", location: at(5) },
    ],
    tasks: [order("bread", 10), order("milk", 20, { depot: "east" })],
  });

async function planBoth(desk) {
  await desk.plan("Re-plan", () => desk.dialog.getByLabel("east").check());
}

test("a driver who is busy for the other depot is not free, and is offered no order", async (t) => {
  const { page, desk } = await twoDepots(t);
  await desk.switchTo("east");
  const drivers = region(desk.panel, "Drivers").getByRole("listitem");
  assert.match(await shows(drivers, "van"), /^van\s+busy for main$/);
  await shows(drivers, /spare\s*free 08:00–12:00/);
  await screenshot(page, "busy-elsewhere");
  await desk.find("milk");
  await button(desk.panel, "Give to…").click();
  assert.deepEqual(await desk.dialog.getByRole("option").allInnerTexts(), ["spare"]);
});

test("a re-plan of one depot has no news for a loaded driver who works for both", async (t) => {
  const { page, service, desk, complete } = await twoDepots(t);
  await planBoth(desk);
  await desk.dispatch();
  await complete(1, "08:00");
  await service.call("/v1/tasks", order("rolls", 15));
  await service.call("/v1/tasks/rolls/assign", { vehicle: "spare" });

  await desk.reload();
  await desk.plan("Re-plan", async () => {
    await desk.dialog.getByLabel("east").uncheck();
    await shows(desk.dialog, "stay as they are: van");
  });
  const forecast = await shows(region(page, "What would change, and whom to tell"), /\w/);
  assert.doesNotMatch(forecast, /van|bread|milk/);
});

test("the forecast for closing is what the close does, at the other depot too", async (t) => {
  const { page, desk, itIs, statusOf } = await twoDepots(t);
  await planBoth(desk);
  await desk.dispatch();
  itIs("12:30");
  await button(page, "Close the day").click();
  await shows(desk.dialog, /Routes that end: van \(also at east\).*leave undone: bread and milk/);
  await button(desk.dialog, "Close the day").click();
  await shows(desk.dialog, /1 route ended.*Open again: bread and milk/);
  assert.equal(await statusOf("milk"), "open");
});

test("a joint plan bears the names of both depots", async (t) => {
  const { page, desk } = await twoDepots(t);
  await planBoth(desk);
  await shows(page.getByRole("heading", { level: 1 }), "Plan for main and east, Thu 14 Jan");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "↓ CSV").click()]);
  assert.equal(download.suggestedFilename(), "plan-main-east-2027-01-14.csv");
  await desk.goTo("Plans");
  await shows(page.locator("tbody"), "main and east");
  assert.deepEqual(await page.locator("tbody a").allInnerTexts(), ["main and east, Thu 14 Jan", "main, Thu 14 Jan"]);
});
