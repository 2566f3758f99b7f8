// A dispatcher with outside drivers: their terms, offers, frozen routes and pay.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { PHONE, assertFits, button, region, screenshot, shows } from "./harness.js";
import { hours, morning, order, reserve, span, van } from "./morning.js";

const outsider = (id, more) => van(id, { must_accept: true, cost: { per_stop: 10, per_distance: 0 }, ...more });

test("the forms make a driver an outside one, and a depot plan by itself", async (t) => {
  const { page, desk, service } = await morning(t, { vehicles: [van("van")], isLive: false });
  await desk.goTo("Drivers");
  await button(page, "Edit van").click();
  await desk.dialog.getByLabel("Has to accept").check();
  await desk.dialog.getByLabel("May be offered more").check();
  await desk.confirm("Save");
  await shows(page.locator("tbody"), /van\s*outside/);
  await button(page, "Link for van").click();
  assert.match(await desk.dialog.getByRole("link").innerText(), /\/driver#d\./);
  await desk.confirm("Close");

  await button(page, "Edit the depot").click();
  await desk.fill({ "Offers are open for": "5" });
  await desk.dialog.getByLabel("Plan and dispatch by itself").check();
  await desk.confirm("Save the depot");
  await desk.goTo("Today");
  await shows(desk.panel, "no answer yet");
  await desk.find("van");
  await shows(desk.panel, /Offered the route for [\d,.]+, until 07:35/);
  assert.equal((await service.call("/v1/vehicles/van")).top_ups, true);
});

test("an offer is answered for its driver, and what nobody is left to take is listed", async (t) => {
  const { page, desk, service, secondDesk } = await morning(t, { vehicles: [outsider("van")] });
  const other = await secondDesk();
  for (const each of [desk, other]) {
    await each.find("van");
    await button(each.panel, "Answer for the driver").click();
  }
  assert.equal(await desk.panel.getByRole("button", { name: /^Complete/ }).count(), 0);
  await desk.fill({ Reason: "<i>too</i> far" });
  await desk.confirm("Declines");
  await shows(desk.panel, "An offer for 20.00 was declined: “<i>too</i> far”");
  await button(other.dialog, "Accepts").click();
  await shows(other.dialog, "The offer has been declined");

  await service.goLive();
  await shows(region(page, "Nobody left to take"), /far.*has declined it.*near/s);
  await screenshot(page, "nobody-left");
  await desk.find("near");
  await shows(desk.panel, "Declined by van");
});

test("a frozen route stays through a re-plan until it is unfrozen", async (t) => {
  const { desk, service, route } = await morning(t, { vehicles: [reserve("van")] });
  const vehiclesAfterPlan = async () => (await service.goLive()).map(({ vehicle }) => vehicle);
  await desk.find("van");
  await button(desk.panel, "Freeze").click();
  await shows(desk.panel, "frozen");
  await service.call("/v1/vehicles", van("cheap"));
  assert.deepEqual(await vehiclesAfterPlan(), [route.vehicle]);
  await button(desk.panel, "Unfreeze").click();
  await button(desk.panel, "Freeze").waitFor();
  assert.deepEqual(await vehiclesAfterPlan(), ["cheap"]);
});

test("Pay has the statements, their CSV and the performance, also on a phone", async (t) => {
  const days = ["2027-01-14", "2027-01-15"];
  const name = "=van<b>";
  const { page, desk, service, itIs, secondDesk } = await morning(t, {
    vehicles: [outsider(name, { availability: days.map((day) => hours("08:00", "12:00", day)) })],
    tasks: days.flatMap((day, n) =>
      [10, 30].map((far) => order(`o${n}-${far}`, far, { windows: [span("08:00", "12:00", day)] })),
    ),
  });
  const routes = (await service.call("/v1/routes")).items.toSorted((a, b) =>
    a.stops[0].departure.localeCompare(b.stops[0].departure),
  );
  for (const { id, revision } of routes) await service.call(`/v1/routes/${id}/accept`, { revision });
  for (const [n, { id }] of routes.entries()) {
    for (const [position, clock] of ["08:00", "08:14", "08:39", "09:09"].slice(0, 3 + n).entries()) {
      itIs(clock, days[n]);
      await service.call(`/v1/routes/${id}/stops/${position + 1}/complete`, { failed: n === 1 && position === 2 });
    }
  }
  await desk.reload();
  await desk.goTo("Pay");
  await shows(region(page, "Statements"), /=van<b>\s*2\s*4.*40\.00/s);
  await shows(desk.figure("Cost a task"), /13\.33\s*3 done/);
  const labels = await region(page, "Calls")
    .getByRole("listitem")
    .evaluateAll((bars) => bars.map(({ title }) => title));
  assert.deepEqual(labels, ["Thu 14 Jan: done 2, failed 0", "Fri 15 Jan: done 1, failed 1"]);
  await screenshot(page, "pay");

  await page.getByLabel("From").fill(days[1]);
  await shows(desk.figure("Paid"), /20\.00\s*1 route/);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "↓ CSV").click()]);
  const rows = (await readFile(await download.path(), "utf8")).trim().split("\n");
  assert.deepEqual([rows.length, rows[1].split(",")[0]], [2, `'${name}`]);
  await page.getByLabel("To", { exact: true }).fill(days[0]);
  await shows(page.locator("main").getByRole("alert"), "ends before it begins");

  await page.setViewportSize(PHONE.viewport);
  const phone = await secondDesk();
  await phone.goTo("Pay");
  await region(phone.page, "Calls").waitFor();
  await assertFits(phone.page);
  await screenshot(phone.page, "pay-phone");
});
