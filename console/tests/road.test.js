// What Today makes of news from the road, and of silence.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, assertFits, button, region, screenshot, shows } from "./harness.js";
import { hours, morning, order, reserve, span, time, van } from "./morning.js";

/** Returns what hands in taps through a link to `route`. Each names its stop by position. */
async function phoneOf(service, route) {
  const { url } = await service.call(`/v1/routes/${route.id}/link`, {});
  const headers = { authorization: `Bearer ${new URL(url).hash.slice(1)}`, connection: "close" };
  return async (...taps) => {
    const items = taps.map(({ position, ...tap }) => {
      const { id, type, task } = route.stops[position];
      return { key: crypto.randomUUID(), stop: id, type, task, ...tap };
    });
    const body = JSON.stringify({ items });
    const answer = await fetch(`${service.url}/v1/driver/completions`, { method: "POST", headers, body });
    assert.ok(answer.ok, await answer.text());
  };
}

test("held taps are accepted or dismissed with one click, on a phone too", async (t) => {
  const { page, service, route, complete, itIs, statusOf } = await morning(t, { device: PHONE });
  const handIn = await phoneOf(service, route);
  await complete(1, "08:00");
  await service.call(`/v1/routes/${route.id}/link`, undefined, "DELETE");
  itIs("08:40");
  await handIn({ position: 2, age: 1790, quantity: 3 }, { position: 3, age: 590, failed: true });

  const held = region(page, "Taps to settle");
  await shows(held.getByRole("listitem"), /van: Deliver near only 3 of 4\s*Tapped 08:10.*revoked/);
  await shows(held.getByRole("listitem"), /van: Deliver far failed\s*Tapped 08:30/);
  await assertFits(page);
  await screenshot(page, "phone-held");
  await button(held, "Accept van: Deliver near").tap();
  await shows(held, /Taps to settle\s*1/);
  assert.equal((await service.call("/v1/tasks/near")).done, 3);
  await button(held, "Dismiss van: Deliver far").tap();
  await held.waitFor({ state: "hidden" });
  assert.equal(await statusOf("far"), "assigned");
});

test("a double click settles one tap, not the one that moves up as well", async (t) => {
  const { page, service, route } = await morning(t);
  const handIn = await phoneOf(service, route);
  await service.call(`/v1/routes/${route.id}/link`, undefined, "DELETE");
  await handIn({ position: 2 }, { position: 3 });
  const held = region(page, "Taps to settle");
  await button(held, "Dismiss van: Deliver near").click();
  await shows(held, /Taps to settle\s*1/);
  await button(held, "Dismiss van: Deliver far").dispatchEvent("click", { detail: 2 });
  await button(held, "Accept van: Deliver far").click();
  await held.waitFor({ state: "hidden" });
  assert.equal((await service.call("/v1/completions?status=dismissed")).items.length, 1);
});

test("a tap that is hard to believe is flagged on its stop", async (t) => {
  const { page, service, desk, route, itIs } = await morning(t);
  const handIn = await phoneOf(service, route);
  itIs("10:00");
  await handIn({ position: 1, age: 7200 }, { position: 2, age: 7170 });
  await region(desk.panel, "Doubtful taps")
    .getByRole("button", { name: /Deliver near.*received 10:00/ })
    .click();
  const stop = desk.panel.locator('.stop[data-task="near"]');
  await shows(stop, "Received 10:00, dated long before it came in and sooner than the drive allows");
  await screenshot(page, "doubts");
});

test("a silent driver turns overdue, and the stops ahead turn late and are to be told", async (t) => {
  const { page, desk, complete, itIs } = await morning(t, {
    tasks: [
      order("near", 10, { windows: [span("08:00", "08:20")] }),
      order("far", 30, { due: time("08:40"), late_cost: 1 }),
    ],
  });
  await complete(1, "08:00");
  await shows(desk.figure("Late"), "all in time");
  itIs("09:00");
  await shows(region(desk.panel, "Overdue"), /van Deliver near\s*no word/);
  await shows(desk.figure("On the road"), "1 overdue");
  await shows(region(desk.panel, "Late"), /Late 2/);
  await shows(region(page, "Customers to tell").getByRole("listitem"), /far.*Now at 09:2\d; was promised 08:15–08:45/);
  await screenshot(page, "overdue");
  await desk.find("van");
  await shows(desk.panel.locator('.stop[data-task="near"]'), /late 09:0\d.*Overdue: no word from the driver/);
});

test("a re-plan moves the work of a no-show, who is not free until the hours are changed", async (t) => {
  const { page, desk, itIs } = await morning(t, {
    vehicles: [van("van"), reserve("spare", { availability: [hours("08:00", "14:00")] })],
  });
  itIs("09:00");
  await desk.reload();
  await desk.plan("Re-plan");
  await shows(region(page, "Warnings"), /van/);
  await desk.dispatch();
  await desk.row("spare").locator('[data-task="far"]').waitFor();
  await shows(region(desk.panel, "Did not show up"), /van\s*route canceled/);
  assert.doesNotMatch(await region(desk.panel, "Drivers").innerText(), /free/);

  await desk.find("van");
  await shows(desk.panel, "Did not show up");
  await button(desk.panel, "Edit").click();
  await desk.dialog.getByLabel("From, time", { exact: true }).fill("10:00");
  await desk.confirm("Save");
  await page.keyboard.press("Escape");
  await shows(region(desk.panel, "Drivers"), "free 10:00–12:00");
});

test("an order is given up after its last try, until it is edited", async (t) => {
  const { page, desk, complete, statusOf } = await morning(t);
  await desk.find("near");
  await button(desk.panel, "Edit").click();
  await desk.dialog.getByText("Give up after").waitFor();
  await desk.fill({ "Give up after": "1" });
  await desk.confirm("Save");
  await page.keyboard.press("Escape");
  await complete(1, "08:00");
  await complete(2, "08:10", { failed: true });
  await shows(region(desk.panel, "Given up"), /near\s*1 of 1 try failed/);
  await desk.find("near");
  await shows(desk.panel, "It is not tried again until you edit it");

  await desk.goTo("Orders");
  await page.getByLabel("Which orders").selectOption("Failed");
  await button(page, "Edit far").waitFor({ state: "hidden" });
  await button(page, "Edit near").click();
  await desk.fill({ "Give up after": "2" });
  await desk.confirm("Save");
  assert.equal(await statusOf("near"), "open");
});

test("goods that were missing at the depot are reported, shown, and open again", async (t) => {
  const { page, desk, itIs, statusOf } = await morning(t);
  itIs("08:00");
  await desk.find("van");
  await button(desk.panel, "Complete Depot").click();
  await desk.dialog.getByLabel("Outcome").selectOption("missing");
  await desk.dialog.getByRole("checkbox", { name: /far/ }).check();
  await screenshot(page, "missing-goods");
  await desk.confirm("Complete the stop");
  await shows(desk.panel, "Not loaded: far (4)");
  await page.keyboard.press("Escape");
  await shows(region(desk.panel, "Not loaded"), /van far\s*4/);
  assert.deepEqual([await statusOf("near"), await statusOf("far")], ["assigned", "open"]);
});

test("a breakdown far from its route is questioned, and its position can be corrected", async (t) => {
  const depot = { lat: 45.741, lon: 4.835 };
  const { page, service, desk, complete } = await morning(t, {
    depot: { location: depot },
    tasks: [order("near", 0, { location: { lat: 45.76, lon: 4.85 } })],
    vehicles: [van("van", { availability: [{ ...hours("08:00", "12:00"), origin: depot }] })],
  });
  await complete(1, "08:00");
  await shows(desk.figure("On the road"), "1 driver");
  await desk.find("van");
  await button(desk.panel, "Drop out").click();
  await desk.fill({ "they wait at": "57.45, 4.84" });
  await shows(desk.dialog, /That is 1,299.\d km from the nearest stop/);
  await button(desk.dialog, "Drop out").click();
  await screenshot(page, "breakdown-far");
  await desk.dialog.getByLabel("Yes, it is that far away").check();
  await desk.confirm("Drop out");

  await desk.find("near");
  await shows(desk.panel, "waiting to be fetched at 57.45, 4.84");
  await button(desk.panel, "Correct the position").click();
  await desk.fill({ "The goods wait at": "45.75, 4.84" });
  await desk.confirm("Save the position");
  await shows(desk.panel, "waiting to be fetched at 45.75, 4.84");
  assert.deepEqual((await service.call("/v1/tasks/near")).waiting[0].location, { lat: 45.75, lon: 4.84 });
});
