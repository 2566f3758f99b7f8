// Every change carries the version that was shown, and a page says when it may be out of date.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, region, screenshot, shows } from "./harness.js";
import { at, morning, order, reserve, van } from "./morning.js";

const CHANGED = "changed meanwhile, so nothing was stored";

async function isRefused(desk, name) {
  await button(desk.dialog, name).click();
  await shows(desk.dialog.getByRole("alert"), CHANGED);
}

test("of two tabs that move one order, the second is told, and sees where it is now", async (t) => {
  const { service, desk, secondDesk } = await morning(t, {
    vehicles: [van("van"), reserve("spare"), reserve("third")],
  });
  const other = await secondDesk();
  for (const [mover, vehicle] of [
    [desk, "spare"],
    [other, "third"],
  ]) {
    await mover.find("far");
    await button(mover.panel, "Move to…").click();
    await mover.dialog.getByLabel("To driver").selectOption(vehicle);
    await shows(mover.dialog, "there at 08:30");
  }
  await desk.confirm("Move it");
  await isRefused(other, "Move it");
  await shows(other.dialog, "It is now with spare");
  await screenshot(other.page, "moved-meanwhile");
  assert.equal((await service.call("/v1/tasks/far")).pinned_to, "spare");

  await other.confirm("Move it");
  await desk.row("third").locator('[data-task="far"]').waitFor();
});

test("a drop-out is refused once its route has changed, and the dialog catches up", async (t) => {
  const { service, desk, route, statusOf } = await morning(t);
  await desk.find("van");
  await button(desk.panel, "Drop out").click();
  await shows(desk.dialog, "Open again: near and far");
  await service.call("/v1/tasks/far/assign", { vehicle: "spare" });
  await isRefused(desk, "Drop out");
  await shows(desk.dialog, "Open again: near.");
  assert.equal(await statusOf("near"), "assigned");

  await service.call(`/v1/routes/${route.id}/withdraw`, {});
  await button(desk.dialog, "Drop out").click();
  await shows(desk.dialog, "This route has ended meanwhile");
});

test("a close is refused once it would do something else than it said", async (t) => {
  const { page, service, desk, itIs, statusOf } = await morning(t);
  itIs("12:30");
  await button(page, "Close the day").click();
  await shows(desk.dialog, /leave undone: (near and far|far and near)/);
  await service.call("/v1/tasks/far/cancel", {});
  await isRefused(desk, "Close the day");
  await shows(desk.dialog, "leave undone: near.");
  assert.equal(await statusOf("near"), "assigned");
  await button(desk.dialog, "Close the day").click();
  await shows(desk.dialog, /The day is closed.*Open again: near/);
});

test("a stop that the driver has reported meanwhile is not reported over", async (t) => {
  const { desk, complete, statusOf } = await morning(t);
  await complete(1, "08:00");
  await desk.find("van");
  await button(desk.panel, "Complete near").click();
  await desk.dialog.getByLabel("Outcome").selectOption("failed");
  await complete(2, "08:10");
  await button(desk.dialog, "Complete the stop").click();
  await shows(desk.dialog, "reported or taken off meanwhile");
  assert.equal(await statusOf("near"), "done");
});

test("no form or question overwrites what was stored while it was open", async (t) => {
  const { page, service, desk, statusOf } = await morning(t, { isLive: false });
  const patch = (address, fields) => service.call(`/v1/${address}`, fields, "PATCH");

  await button(page, "Edit the depot").click();
  await desk.fill({ "Time zone": "Europe/Lisbon" });
  await patch("depots/main", { service: 60 });
  await isRefused(desk, "Save the depot");
  await desk.confirm("Save the depot");
  const depot = await service.call("/v1/depots/main");
  assert.deepEqual([depot.service, depot.settings.timezone], [60, "Europe/Lisbon"]);

  await desk.goTo("Orders");
  await button(page, "Edit near").click();
  await desk.fill({ Quantity: "6" });
  await patch("tasks/near", { location: at(12) });
  await isRefused(desk, "Save");
  await desk.confirm("Save");
  const near = await service.call("/v1/tasks/near");
  assert.deepEqual([near.quantity, near.location], [6, at(12)]);

  for (const [verb, quantity] of Object.entries({ Cancel: 7, Delete: 8 })) {
    await button(page, `${verb} far`).click();
    await patch("tasks/far", { quantity });
    await isRefused(desk, `${verb} the order`);
    await shows(desk.dialog, `It is open · ${quantity}`);
    await desk.confirm("Keep it");
  }
  assert.equal(await statusOf("far"), "open");

  await desk.goTo("Drivers");
  await button(page, "Edit van").click();
  await desk.fill({ Capacity: "60" });
  await patch("vehicles/van", { skills: ["lift"] });
  await isRefused(desk, "Save");
  await desk.confirm("Save");
  const { capacity, skills } = await service.call("/v1/vehicles/van");
  assert.deepEqual([capacity, skills], [60, ["lift"]]);

  await button(page, "Delete spare").click();
  await desk.dialog.waitFor();
  await patch("vehicles/spare", { capacity: 9 });
  await isRefused(desk, "Delete the driver");
  await shows(desk.dialog, "Holds 9");
});

test("a sheet is not stored over a change that its preview did not show", async (t) => {
  const { page, service, desk } = await morning(t, { isLive: false });
  await desk.goTo("Upload");
  const card = region(page, "2. Orders");
  const buffer = Buffer.from("id,kind,x,y,quantity\nnear,delivery,600,0,6\n");
  await card.locator("[type=file]").setInputFiles({ name: "orders.csv", mimeType: "text/csv", buffer });
  await shows(card.locator("del"), "4");
  await service.call("/v1/tasks/near", { quantity: 9 }, "PATCH");
  await button(card, "Store the orders").click();
  await shows(page.locator("#alert"), CHANGED);
  await shows(card.locator("del"), "9");
  await desk.storeSheet(card, "0 new orders, 1 changed");
  assert.equal((await service.call("/v1/tasks/near")).quantity, 6);
});

test("each change that takes one click names the version of its record", async (t) => {
  const { page, service, desk, complete } = await morning(t, {
    tasks: [order("near", 10), order("far", 30, { promised: { latest: "2027-01-14T08:00:00+01:00" } })],
  });
  await service.call("/v1/tasks/near/assign", { vehicle: "van" });
  const { revision } = await complete(1, "08:00");
  const versionSentBy = async (target) => {
    const answer = page.waitForResponse((response) => response.request().method() === "POST");
    await target.click();
    assert.ok((await answer).ok());
    return (await answer).request().headers()["if-match"];
  };
  const versionOf = async (id) => {
    await desk.reload();
    return `"${(await service.call(`/v1/tasks/${id}`)).version}"`;
  };

  await desk.reload();
  await desk.find("van");
  assert.equal(await versionSentBy(button(desk.panel, "Reopen Depot")), `"${revision}"`);
  const far = await versionOf("far");
  assert.equal(await versionSentBy(button(region(page, "Customers to tell"), "Mark far as told")), far);
  const near = await versionOf("near");
  await desk.find("near");
  assert.equal(await versionSentBy(button(desk.panel, "Let them move it")), near);
});

test("a page says so while the service hangs, and no longer once it answers", async (t) => {
  const { page, service } = await morning(t);
  const sign = page.getByText(/No word from the service since \d\d:\d\d. This page may be out of date/);
  service.hang();
  await sign.waitFor();
  await screenshot(page, "stale");
  service.resume();
  await sign.waitFor({ state: "hidden" });
});
