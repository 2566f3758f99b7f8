// The live page, and the lists.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Dispatcher } from "./dispatcher.js";
import { PHONE, assertFits, button, crowd, drawing, open, region, screenshot, shows, store } from "./harness.js";

const at = (x) => ({ x, y: 0 });
const van = (id, capacity, fixed) => ({
  id,
  capacity,
  cost: { fixed },
  availability: [{ origin: at(0), latest: 200 }],
});
const order = (id, x, metadata) => ({ id, kind: "delivery", location: at(x), quantity: 4, service: 5, metadata });

/** The van has both orders. */
async function smallDay(t, settings) {
  const { page, service } = await open(t, settings);
  await store(service, {
    depot: { location: at(0) },
    tasks: [order("near", 10, { name: "Bakery", phone: "04 65 71 01 01" }), order("far", 30)],
    vehicles: [van("van", 10, 0), van("spare", 10, 5), van("bike", 1, 50)],
  });
  await service.goLive();
  await page.goto(service.url);
  const desk = new Dispatcher(page);
  await desk.block("far").waitFor();
  return { page, service, desk };
}

test("dragging an order shows the extra cost or the rule in the way, and moves it", async (t) => {
  const { page, desk } = await smallDay(t);
  assert.match(await desk.hold(desk.block("far"), "bike"), /Capacity.*carries 4.*holds 1/);
  await page.mouse.up();
  await button(desk.dialog, "Move it anyway").waitFor();
  await desk.confirm("Cancel");

  assert.equal(await desk.hold(desk.block("far"), "spare"), "+15 in cost, there at 30");
  await screenshot(page, "drag");
  await page.mouse.up();
  await desk.confirm("Move it");
  await desk.row("spare").locator('[data-task="far"]').waitFor();
});

test("the keyboard alone moves an order", async (t) => {
  const { page, desk } = await smallDay(t);
  const tabTo = async (target) => {
    for (let presses = 0; !(await target.evaluate((own) => own === document.activeElement)); presses++) {
      assert.ok(presses < 30, "Tab does not reach it");
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(desk.panel.getByRole("searchbox"));
  await page.keyboard.type("far\n");
  await tabTo(button(desk.panel, "Move to…"));
  await page.keyboard.press("Enter");
  await shows(desk.dialog, "Capacity");
  await page.keyboard.press("ArrowDown");
  await shows(desk.dialog, "+15 in cost");
  await tabTo(button(desk.dialog, "Move it"));
  await page.keyboard.press("Enter");
  await shows(desk.panel, "Re-plans leave it with spare");
});

test("orders and drivers are searched, edited and deleted, and an edit never overwrites another", async (t) => {
  const { page, service, desk } = await smallDay(t);
  const rows = page.locator("tbody tr");
  await desk.goTo("Orders");
  await page.getByLabel("Search the orders").fill("bakery");
  await rows.nth(1).waitFor({ state: "hidden" });
  await button(page, "Edit near").click();
  await desk.fill({ Quantity: "6", Note: "<b>Back door</b>" });
  await desk.confirm("Save");
  await shows(rows, "note: <b>Back door</b>");
  const near = await service.call("/v1/tasks/near");
  assert.deepEqual([near.assigned, near.service, near.metadata.name], [6, 5, "Bakery"]);

  await button(page, "Edit near").click();
  await desk.dialog.waitFor();
  await service.call("/v1/tasks/near", { ...near, metadata: { ...near.metadata, note: "Front door" } }, "PUT");
  await button(desk.dialog, "Save").click();
  await shows(desk.dialog, "changed meanwhile");
  await desk.confirm("Cancel");
  await shows(rows, "note: Front door");
  await button(page, "Delete near").click();
  await button(desk.dialog, "Delete the order").click();
  await shows(desk.dialog.getByRole("alert"), /cancel/i);
  await desk.confirm("Keep it");

  await desk.goTo("Drivers");
  await button(page, "Edit spare").click();
  await desk.fill({ Capacity: "12", Until: "250" });
  await desk.confirm("Save");
  await shows(rows, /spare\s*12\s*until 250/);
  await button(page, "Delete bike").click();
  await desk.confirm("Delete the driver");
  await button(page, "Delete bike").waitFor({ state: "hidden" });
  await button(page, "Add a driver").click();
  await desk.dialog.getByLabel("Id", { exact: true }).fill("a/b?c");
  await desk.fill({ Capacity: "3" });
  await desk.confirm("Save");
  await button(page, "Edit a/b?c").click();
  await shows(desk.dialog, "Edit a/b?c");
});

test("every page of a live day fits a phone, and the sheet keeps its places", async (t) => {
  const { page, service } = await smallDay(t, { device: PHONE });
  const signs = { "": ".block", orders: "tbody", drivers: "tbody", upload: ".upload", jobs: "tbody", sheets: ".sheet" };
  for (const [name, sign] of Object.entries(signs)) {
    await page.goto("about:blank");
    await page.goto(`${service.url}/#/${name}`);
    await page.locator(sign).first().waitFor();
    await assertFits(page);
    await screenshot(page, `phone-${name || "today"}`);
  }
  const place = await page.locator('[data-label="Where"]', { hasText: "30, 0" }).boundingBox();
  assert.ok(place.x >= 0 && place.x + place.width <= PHONE.viewport.width);
});

test("with 1,000 orders the page follows the feed, finds an order, and moves it", async (t) => {
  const { page, service } = await open(t);
  await store(service, crowd(1000, 150));
  const routes = await service.goLive();
  const desk = new Dispatcher(page);
  await page.goto(service.url);
  await shows(desk.figure("Stops done"), /0 of 1,0\d\d/);
  for (const { id } of routes.slice(0, 20)) await service.call(`/v1/routes/${id}/stops/1/complete`, {});
  await shows(desk.figure("On the road"), "20 drivers");
  assert.ok((await page.locator("*").count()) < 5000, "the page is a few elements for each order");

  const plain = await drawing(page);
  await screenshot(page, "today-large");
  const { task } = routes.at(-1).stops.findLast((stop) => stop.task);
  await desk.find(task);
  assert.notEqual(await drawing(page), plain);
  assert.ok(await desk.block(task).first().isVisible());
  const idle = crowd(0, 150).vehicles.find(({ id }) => !routes.some(({ vehicle }) => vehicle === id)).id;
  await button(desk.panel, "Move to…").click();
  await desk.dialog.getByLabel("To driver").selectOption(idle);
  await shows(desk.dialog, /in cost|\+/);
  await desk.dialog.getByRole("button", { name: /^Move it/ }).click();
  await shows(region(page, "Orders and drivers"), `Re-plans leave it with ${idle}`);
});
