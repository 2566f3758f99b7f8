// Closing a day.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, region, screenshot, shows } from "./harness.js";
import { hours, morning, order, span, van } from "./morning.js";

const NEXT_DAY = "2027-01-15";

test("a day is closed as of now, and one that is closed ahead says so", async (t) => {
  const { page, desk, statusOf } = await morning(t);
  await button(page, "Close the day").click();
  await shows(desk.dialog, /No route ends, and no order expires.*go on, as their hours do: van/);
  await button(desk.dialog, "Close the day").click();
  await shows(desk.dialog, "0 routes ended");
  await desk.confirm("OK");
  assert.equal(await statusOf("near"), "assigned");
  await desk.plan("Re-plan");
  await shows(desk.figure("Orders served"), "2 of 2");

  await desk.goTo("Today");
  await button(page, "Close the day").click();
  await desk.fill({ "if not now, time": "17:00" });
  await shows(desk.dialog, /Routes that end: van.*Nothing can then be planned before 17:00/);
  await screenshot(page, "close-ahead");
  await button(desk.dialog, "Close the day").click();
  await desk.confirm("OK");
  await shows(page.locator(".today > .notice"), "closed up to 17:00");
  await button(page, "Plan the day").click();
  await shows(desk.dialog, "closed up to 17:00, so nothing can be planned before then");
});

test("a plan that first closes the day changes nothing until it is dispatched", async (t) => {
  const { service, desk, route, itIs, statusOf } = await morning(t, {
    tasks: [order("dated", 10, { windows: [span("08:00", "09:00")] }), order("any-day", 30)],
    vehicles: [van("van")],
  });
  const routeStatus = async () => (await service.call(`/v1/routes/${route.id}`)).status;
  await service.call("/v1/vehicles", van("tomorrow", { availability: [hours("08:00", "12:00", NEXT_DAY)] }));
  itIs("07:00", NEXT_DAY);
  await desk.reload();
  await desk.plan("Re-plan", async () => {
    assert.ok(await desk.dialog.getByLabel("First close").isChecked());
    await shows(desk.dialog, "Orders that would then expire: dated.");
  });
  assert.deepEqual([await statusOf("dated"), await routeStatus()], ["assigned", "planned"]);

  await desk.dispatch();
  assert.deepEqual([await statusOf("dated"), await routeStatus()], ["expired", "canceled"]);
  await desk.row("tomorrow").locator('[data-task="any-day"]').waitFor();
});

test("goods that were aboard at the close are listed until they are confirmed", async (t) => {
  const { page, service, desk, complete, itIs } = await morning(t);
  await complete(1, "08:00");
  await complete(2, "08:10");
  itIs("12:30");
  await button(page, "Close the day").click();
  await shows(desk.dialog, "van must bring back: far (4)");
  await button(desk.dialog, "Close the day").click();
  await desk.confirm("OK");
  const owed = region(page, "Goods to confirm");
  await shows(owed, /van had these aboard.*far \(4\)/);

  await service.call("/v1/vehicles", van("evening", { availability: [hours("13:00", "18:00")] }));
  await desk.plan("Plan the day");
  await shows(region(page, "Warnings"), /van/);
  await desk.goTo("Today");
  await button(owed, "The goods of van are back").click();
  await owed.waitFor({ state: "hidden" });
  assert.deepEqual((await service.call("/v1/depots/main/day")).unconfirmed, []);
});
