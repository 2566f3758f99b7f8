// Breaks, lateness and the like, from the forms to the driver's phone.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Dispatcher, tap } from "./dispatcher.js";
import { PHONE, button, open, region, screenshot, shows, store } from "./harness.js";

const at = (x) => ({ x, y: 0 });
const order = (id, x, more) => ({ id, kind: "delivery", location: at(x), quantity: 4, service: 5, ...more });
const pause = (id, earliest) => ({ id, duration: 30, windows: [{ earliest, latest: earliest + 10 }] });
const van = (breaks) => ({ id: "van", capacity: 10, availability: [{ origin: at(0), latest: 500, breaks }] });

test("a break and a late order show on the live page, the sheet and the phone", async (t) => {
  const { page, service, newPage } = await open(t);
  const tasks = [order("near", 10, { windows: [{ latest: 10 }] }), order("far", 100, { due: 120, late_cost: 1 })];
  await store(service, { depot: { location: at(0) }, tasks, vehicles: [van([pause("lunch", 50)])] });
  await service.goLive();
  await page.goto(service.url);
  const desk = new Dispatcher(page);
  await shows(desk.figure("Late"), "past the agreed time");
  await desk.find("far");
  await shows(desk.panel, "15 past due");
  await desk.find("van");
  await shows(desk.panel, /near.*Break: lunch50–80.*far/s);
  await screenshot(page, "breaks");

  const phone = await newPage(PHONE);
  await phone.goto(await desk.linkFor("van"));
  await shows(region(phone, "Still to come"), /near.*Break: lunch.*far/s);
  await tap(phone, "Done");
  await tap(phone, "Done");
  await shows(phone.locator(".notice"), "Break: lunch, 50–80, before this stop.");
  await screenshot(phone, "driver-break");

  await page.getByRole("link", { name: "Driver sheets" }).click();
  await shows(page.locator("tbody tr"), /50.*Break: lunch until 80/s);
});

test("the forms set the rules, and keep the breaks that they do not show", async (t) => {
  const { page, service } = await open(t);
  const vehicles = [van([pause("lunch", 50), pause("tea", 200)])];
  await store(service, { depot: { location: at(0) }, tasks: [order("far", 100)], vehicles });
  await page.goto(service.url);
  const desk = new Dispatcher(page);
  const edit = async (list, id, section, values) => {
    await desk.goTo(list);
    await button(page, `Edit ${id}`).click();
    await desk.dialog.getByText(section).click();
    await desk.fill(values);
    await screenshot(page, `rules-of-${list.toLowerCase()}`);
    await desk.confirm("Save");
  };

  await edit("Orders", "far", "Lateness, parking", {
    Due: "90",
    "Cost of lateness": "2",
    Parking: "3",
    "leaving it out": "400",
  });
  const task = await service.call("/v1/tasks/far");
  assert.deepEqual([task.due, task.late_cost, task.setup, task.skip_cost], [90, 2, 3, 400]);

  const overtime = { "Overtime after": "150", "Overtime pay": "0.5" };
  await edit("Drivers", "van", "Limits, overtime", { "Most stops": "7", "Length of the break": "20", ...overtime });
  const vehicle = await service.call("/v1/vehicles/van");
  assert.deepEqual([vehicle.max_tasks, vehicle.cost.overtime], [7, { after: 150, per_time: 0.5 }]);
  assert.deepEqual(vehicle.availability[0].breaks, [{ ...pause("lunch", 50), duration: 20 }, pause("tea", 200)]);
});
