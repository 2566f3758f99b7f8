// Two days at one depot, with nothing but clicks and sheets. Only the service's clock is moved.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Dispatcher, tap } from "./dispatcher.js";
import { PHONE, assertFits, button, link, open, region, screenshot, shows } from "./harness.js";

const FIRST_DAY = "2027-01-14";
const SECOND_DAY = "2027-01-15";

/** The stop that a driver is heading for: what the phone calls it, and when it is due, in milliseconds. */
async function nextStopOf(service, vehicle) {
  const [route] = (await service.call(`/v1/routes?ended=false&vehicle=${vehicle}`)).items;
  const stop = route.stops.find(({ type, completed }) => type !== "origin" && !completed);
  return {
    name: stop.task ?? (stop.type === "depot" ? "Depot" : "Finish"),
    due: Date.parse(stop.start ?? stop.arrival),
  };
}

test("a dispatcher and a driver get through two days", async (t) => {
  const { page, service, newPage } = await open(t, { key: "sesame", time: `${FIRST_DAY}T07:30+01:00` });
  const phone = await newPage(PHONE);
  const desk = new Dispatcher(page);
  const { dialog, panel } = desk;
  const main = page.locator("main");
  const stop = region(phone, "Next stop");
  const itIs = (time, day = FIRST_DAY) => service.setClock(`${day}T${time}+01:00`);

  // The depot.
  await page.goto(service.url);
  await desk.fill({ "API key": "sesame" });
  await page.keyboard.press("Enter");
  await button(page, "Set up your depot").click();
  await desk.fill({ Position: "45.741, 4.835", "Each visit takes": "10" });
  await desk.confirm("Save the depot");

  // The sheets, of which one has a column that needs a word.
  await page.getByLabel("The day of times").fill(FIRST_DAY);
  await desk.storeSheet(await desk.chooseSheet("1. Drivers", "drivers.csv"), "4 new drivers");
  const orders = await desk.chooseSheet("2. Orders", "first-day.csv");
  await shows(orders.locator(".warning"), 'Column "Vehicle": looks like a rule');
  await screenshot(page, "upload");
  await orders.getByLabel("Read Slot as").selectOption("metadata");
  await orders.locator(".changes").getByText("08:15–08:30").waitFor({ state: "hidden" });
  await orders.getByLabel("Read Slot as").selectOption("window");
  await shows(orders.locator(".changes"), "08:15–08:30");
  await button(orders, "Read it as vehicles").click();
  await orders.locator(".warning").waitFor({ state: "hidden" });
  await desk.storeSheet(orders, "18 new orders");

  // The plan.
  await desk.plan("Plan the day");
  await shows(page.locator("h1"), "Plan for main, Thu 14 Jan");
  await shows(desk.figure("Orders served"), "18 of 18");
  await screenshot(page, "plan");
  const firstPlan = page.url();
  await desk.dispatch();
  await shows(desk.figure("Stops done"), /0 of \d+/);

  // A driver loads, delivers, and falls short once.
  const driversLink = await desk.linkFor("van-1");
  await phone.goto(driversLink);
  assert.match(await shows(stop, "Depot"), /Load.*A-101\s+40 kg/is);
  await screenshot(phone, "driver-loading");
  itIs("08:14");
  await tap(phone, "Done");
  await shows(desk.figure("On the road"), "1 driver");
  assert.match(await stop.innerText(), /window 08:15–08:30.*40 kg.*Ring at the side door/s);
  assert.match(await stop.getByRole("link", { name: "Navigate" }).getAttribute("href"), /45\.7676,4\.8335/);
  await assertFits(phone);
  await screenshot(phone, "driver");
  itIs("08:27");
  await tap(phone, "Partly done");
  await stop.getByLabel("Handed over").fill("30");
  await tap(phone, "Confirm");
  await shows(desk.figure("Stops done"), "1 failed or partly done");
  await desk.find("A-101");
  await shows(panel, "Still open: 10 kg");

  // The dispatcher reports for a driver, and takes that back.
  await desk.find("van-2");
  await button(panel, "Complete Depot").first().click();
  await desk.confirm("Complete the stop");
  await shows(desk.figure("On the road"), "2 drivers");
  await button(panel, "Reopen Depot").click();
  await shows(desk.figure("On the road"), "1 driver");

  // A late order is quoted, and given to the driver of the quote.
  await button(page, "Add an order").click();
  await desk.fill({ Position: "45.7740, 4.8200", Quantity: "15", "Until, time": "12:00", Name: "Studio Serin" });
  await dialog.getByLabel("Id", { exact: true }).fill("late-1");
  await dialog.getByLabel("Kind").selectOption("pickup");
  await shows(region(dialog, "Quote"), /\+[\d.]+ km with \S+ at \d\d:\d\d/);
  await screenshot(page, "quote", { fullPage: false });
  await dialog.getByRole("button", { name: /^Add and give to/ }).click();
  await desk.block("late-1").waitFor();

  // A cancellation reaches the driver.
  await desk.find("A-103");
  await button(panel, "Cancel order").click();
  await desk.confirm("Cancel the order");
  await shows(phone.getByRole("alert"), "Taken off: A-103");

  // A driver drops out, and a re-plan hands the orders on.
  await desk.find("van-2");
  await button(panel, "Drop out").click();
  await desk.confirm("Drop out");
  await desk.row("van-2").waitFor({ state: "hidden" });
  await page.keyboard.press("Escape");
  const waiting = await region(panel, "Not on a route").getByRole("listitem").count();
  assert.ok(waiting > 2);
  await desk.plan("Re-plan");
  await shows(region(page, "What would change, and whom to tell"), /Gets A-1\d\d.*06 39 98 00/s);
  await screenshot(page, "re-plan");
  await desk.dispatch();
  assert.ok((await region(panel, "Not on a route").getByRole("listitem").count()) < waiting);

  // The first plan has had its day.
  await page.goto(firstPlan);
  await shows(main, "This plan has been replaced");
  assert.equal(await link(page, "Driver sheets").count(), 0);
  await page.goto(`${firstPlan}/sheets`);
  await shows(main, "This plan has been replaced");
  assert.equal(await page.locator(".sheet").count(), 0);

  // The morning wears on, and one of the three drivers does not report.
  await desk.goTo("Today");
  const secondPhone = await newPage(PHONE);
  await secondPhone.goto(await desk.linkFor("car-4"));
  await page.keyboard.press("Escape");
  const phones = { "van-1": phone, "car-4": secondPhone };
  await phone.reload();
  for (;;) {
    const ahead = await Promise.all(
      Object.keys(phones).map(async (vehicle) => ({ vehicle, ...(await nextStopOf(service, vehicle)) })),
    );
    const { vehicle, name, due } = ahead.toSorted((one, other) => one.due - other.due)[0];
    if (name === "Finish" || due > Date.parse(`${FIRST_DAY}T10:00+01:00`)) break;
    const reporter = phones[vehicle];
    await shows(region(reporter, "Next stop"), name);
    service.setClock(new Date(due + 8 * 60_000).toISOString());
    await Promise.all([reporter.waitForResponse(/completions/), tap(reporter, "Done")]);
  }
  itIs("10:10");
  await desk.goTo("Plans");
  await desk.goTo("Today");
  await shows(desk.figure("Late"), "past the agreed time");
  await page.locator(".block.late").first().waitFor();
  await page.locator(".block.done").first().waitFor();
  await shows(page.locator(".now-label"), "10:1");
  await screenshot(page, "today");
  await desk.find("van-1");
  await screenshot(page, "today-driver");
  await link(page, "Driver sheets").click();
  await shows(page.locator(".sheet"), "van-1");
  await desk.goTo("Today");

  itIs("12:30");
  while ((await phone.getByText(/All done|That was your last stop/).count()) === 0) await tap(phone, "Done");
  await shows(phone.locator("main"), "Your route is complete");

  // Closing.
  itIs("18:00");
  await page.reload();
  await button(page, "Close the day").click();
  await shows(dialog, /Routes that end: car-/);
  await button(dialog, "Close the day").click();
  await shows(dialog, /routes? ended.*Expired: .*A-1/s);
  await desk.confirm("OK");
  await shows(desk.figure("Stops done"), "0 of 0");

  // The next morning: the same drivers, new orders, and one of yesterday's again.
  itIs("07:15", SECOND_DAY);
  await desk.goTo("Upload");
  await page.getByLabel("The day of times").fill(SECOND_DAY);
  await desk.storeSheet(await desk.chooseSheet("1. Drivers", "drivers.csv"), "0 new drivers, 4 changed");
  await desk.storeSheet(await desk.chooseSheet("2. Orders", "second-day.csv"), "3 new orders, 1 changed");
  await desk.plan("Plan the day");
  await shows(page.locator("h1"), "Plan for main, Fri 15 Jan");
  await shows(desk.figure("Orders served"), "4 of 4");
  assert.match(await desk.figure("Time on the road").innerText(), /\n[1-4] h/);
  await desk.dispatch();
  await shows(desk.figure("Stops done"), "0 of 4");
  await desk.find("B-203");
  await shows(panel, "100 kg");

  await phone.reload();
  await shows(phone.locator("main"), "Your route is complete");
  assert.ok(!service.log.includes(new URL(driversLink).hash.slice(1)));
});
