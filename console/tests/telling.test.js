// What customers were promised, and who has to be told.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, assertFits, button, link, region, screenshot, shows } from "./harness.js";
import { hours, morning, order, reserve, span, van } from "./morning.js";

const forecastOn = (page) => region(page, "What would change, and whom to tell");
const toTellOn = (page) => region(page, "Customers to tell");

test("after a driver drops out, every customer with a new time or a lost order is listed until told", async (t) => {
  const metadata = { name: "Bakery", phone: "04 65 71 01 01" };
  const later = Array.from({ length: 10 }, (_, n) => order(`c${n}`, n + 2));
  const { page, service, desk } = await morning(t, {
    tasks: [order("early", 1, { windows: [span("08:00", "09:00")], metadata }), ...later],
    vehicles: [van("van"), reserve("spare", { availability: [hours("10:00", "16:00")] })],
  });
  await desk.find("van");
  await button(desk.panel, "Drop out").click();
  await desk.confirm("Drop out");
  await shows(toTellOn(page), /Customers to tell\s*11/);

  await desk.plan("Plan the day");
  const forecast = forecastOn(page);
  await shows(forecast.getByRole("row"), /early.*Bakery.*Is left out; was promised 07:46–08:16.*04 65 71 01 01/);
  for (const { id } of later)
    await shows(forecast.getByRole("row"), new RegExp(`${id}\\s*Now at 10:\\d\\d; was promised`));
  await button(forecast, "2 more").click();
  assert.equal((await shows(forecast.getByRole("row"), "Gets")).match(/c\d \(4\)/g).length, 10);
  await page.setViewportSize(PHONE.viewport);
  await screenshot(page, "phone-whom-to-tell");
  await assertFits(page);

  await button(page, "Dispatch").click();
  await shows(toTellOn(page).getByRole("listitem"), /c0.*Now at 10:02; was promised 07:47–08:17/);
  await shows(region(page, "What changed for the drivers"), /spare.*Gets/);
  await link(page, "Follow the day").click();
  await desk.figure("Stops done").waitFor();
  await shows(toTellOn(page).getByRole("listitem"), /early.*Bakery.*On no route/);
  await screenshot(page, "to-tell");
  for (const id of ["c0", "early"]) await button(page, `Mark ${id} as told`).click();
  await shows(toTellOn(page), /Customers to tell\s*9/);
  assert.equal((await service.call("/v1/tasks?to_tell=true")).items.length, 9);
  await desk.find("c0");
  await shows(desk.panel, "Expected 10:02 · promised 09:47–10:17");
});

test("a move by hand, before or after a plan is made, is not put down to that plan", async (t) => {
  const { page, service, desk } = await morning(t);
  await desk.plan("Re-plan");
  await shows(forecastOn(page), "Nothing that a driver or a customer would notice");

  await service.call("/v1/tasks/far/assign", { vehicle: "spare" });
  await shows(forecastOn(page), "since this plan was made, and so not listed: far");
  assert.equal(await forecastOn(page).getByRole("row").count(), 0);

  await desk.goTo("Today");
  await desk.row("spare").locator('[data-task="far"]').waitFor();
  await desk.plan("Re-plan");
  await forecastOn(page).waitFor();
  assert.doesNotMatch(await forecastOn(page).innerText(), /far|Customer/);
});

test("a re-plan keeps a promise that is given a price, and the next offers that price again", async (t) => {
  const { page, service, desk } = await morning(t, { vehicles: [van("van")] });
  await service.call("/v1/tasks", order("slow", 5, { service: 1800 }));
  await desk.plan("Re-plan");
  await shows(forecastOn(page).getByRole("row"), /far\s*Now at 09:00; was promised 08:15–08:45/);

  await desk.goTo("Today");
  await desk.plan("Re-plan", () => desk.fill({ "breaking a promise": "5000" }));
  assert.doesNotMatch(await shows(forecastOn(page), "Gets slow"), /Customer\s/);
  await desk.dispatch();
  await button(page, "Re-plan").click();
  assert.equal(await desk.dialog.getByLabel("breaking a promise").inputValue(), "5000");
});

test("a promise is set and taken back in the order's form, and other edits keep it", async (t) => {
  const { page, service, desk } = await morning(t);
  const edit = async (values) => {
    await button(page, "Edit far").click();
    await desk.fill(values);
    await desk.confirm("Save");
    return (await service.call("/v1/tasks/far")).promised;
  };
  const { promised } = await service.call("/v1/tasks/far");
  await desk.goTo("Orders");
  assert.deepEqual(await edit({ Note: "Back door" }), promised);

  await edit({ "not before, time": "11:00", "not after, time": "11:30" });
  await page.getByLabel("Which orders").selectOption("To tell");
  await button(page, "Edit near").waitFor({ state: "hidden" });
  await shows(page.locator("tbody tr"), "expected 08:30 · promised 11:00–11:30 · to tell");

  assert.equal(await edit({ "not before, time": "", "not after, time": "" }), undefined);
  await page.getByText("No orders were found").waitFor();
});
