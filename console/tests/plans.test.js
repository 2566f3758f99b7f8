// Plans, with or without a depot of their own.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { Dispatcher } from "./dispatcher.js";
import { PHONE, assertFits, button, crowd, drawing, link, open, region, screenshot, shows } from "./harness.js";
import { inRepository } from "./service.js";

const DAY = { ...JSON.parse(readFileSync(inRepository("examples/day.json"), "utf8")), search: { iterations: 3000 } };
const status = (page, name) => page.locator(`h1 .pill.${name}`).waitFor();
const map = (page) => page.getByRole("application");

async function showJob({ page, service }, problem) {
  await page.goto(`${service.url}/#/jobs/${(await service.call("/v1/jobs", problem)).id}`);
  await page.locator(".timeline-row button").first().waitFor();
  return page;
}

test("one click solves the example, and the list follows new jobs", async (t) => {
  const { page, service } = await open(t);
  await page.goto(service.url);
  await button(page, "Solve an example").waitFor();
  await screenshot(page, "welcome");
  await button(page, "Solve an example").click();
  await status(page, "succeeded");
  await shows(region(page, "Unassigned orders (1)"), /order-118.*window.*Closing its window \d+ minutes later/s);
  await screenshot(page, "example");

  await link(page, "Plans").click();
  await page.locator("tbody tr", { hasText: "succeeded" }).waitFor();
  await service.call("/v1/jobs", DAY);
  await page.locator("tbody tr").nth(1).waitFor();
  await screenshot(page, "plans");
});

test("a route or an order chosen by keyboard is highlighted in map and timeline", async (t) => {
  const page = await showJob(await open(t), DAY);
  await status(page, "succeeded");
  const plain = await drawing(page);
  const row = page.locator(".timeline-row button").first();
  await row.press("Enter");
  await page.locator(".timeline-row.chosen").waitFor();
  assert.equal(await row.getAttribute("aria-pressed"), "true");
  assert.match(await map(page).getAttribute("aria-label"), new RegExp(`route of ${await row.innerText()} is`));
  assert.notEqual(await drawing(page), plain);
  await page.keyboard.press("Escape");
  assert.equal(await drawing(page), plain);

  await new Dispatcher(page).find("order-105");
  assert.ok((await page.locator(".timeline-row.chosen").count()) > 1, "a split order lights up all its routes");
  assert.equal(await page.locator(".block.chosen").count(), await page.locator(".panel-body .line").count());
  await page.keyboard.press("Escape");

  await map(page).press("+");
  assert.notEqual(await drawing(page), plain);
  await button(page, "Show everything").click();
  assert.equal(await drawing(page), plain);
});

test("the map picks what is clicked, and ids and metadata stay text", async (t) => {
  const id = "<img src=x onerror=alert(1)>";
  const markup = "<script>alert(2)</script>";
  const at = (x) => ({ x, y: 0 });
  const page = await showJob(await open(t), {
    depot: { location: at(-10) },
    tasks: [{ id, kind: "delivery", location: at(0), quantity: 1, metadata: { note: markup } }],
    vehicles: [{ id: markup, capacity: 1, availability: [{ origin: at(-10), destination: at(10) }] }],
    search: { iterations: 1 },
  });
  await drawing(page);
  await map(page).click();
  assert.equal(await page.locator(".panel h3").innerText(), id);
  assert.equal(await page.locator(".leaflet-tooltip").innerText(), id);
  assert.equal(await page.locator(".block.chosen").count(), 1);
  await shows(page.locator(".page-head"), "1 order · 1 vehicle ·");
  await link(page, "Driver sheets").click();
  await shows(page.locator(".sheet"), `note: ${markup}`);
  assert.equal(await page.locator("main img, main script").count(), 0);
});

test("1,000 orders are shown while they are solved, and a plan that is stopped is kept, not canceled", async (t) => {
  const page = await showJob(await open(t), { ...crowd(1000, 150), search: { time_limit: 600 } });
  await status(page, "running");
  await page.locator(".curve svg").waitFor();
  await button(page, "Stop and keep the best").click();
  await status(page, "stopped_early");
  assert.match(await page.locator(".figure").first().innerText(), /1,000 of 1,000/);
  await link(page, "Plans").click();
  assert.equal(await shows(page.locator("tbody .pill"), /\w/), "stopped early");
});

test("with a key, the templates are uploaded, solved, downloaded and printed", async (t) => {
  const { page, service } = await open(t, { key: "sesame", time: "2027-01-15T07:00+01:00" });
  const desk = new Dispatcher(page);
  await service.call("/v1/depots", { location: { lat: 45.741, lon: 4.835 } });
  await page.goto(`${service.url}/#/upload`);
  for (const key of ["wrong", "sesame"]) {
    await desk.fill({ "API key": key });
    await page.keyboard.press("Enter");
    if (key === "wrong") await shows(desk.dialog, "That key was not accepted.");
  }
  const drivers = region(page, "1. Drivers");
  const orders = region(page, "2. Orders");
  const buffer = Buffer.from("id;kind;lat;lon;qty\na;pickup;45.7;4.8;1,250\n");
  await orders.locator("[type=file]").setInputFiles({ name: "tasks.csv", mimeType: "text/csv", buffer });
  await shows(orders.getByRole("alert"), 'Row 2, column "qty"');
  assert.ok(await button(orders, "Store the orders").isDisabled());
  await drivers.locator("[type=file]").setInputFiles(inRepository("examples/vehicles.csv"));
  await desk.storeSheet(drivers, "3 new drivers");
  await orders.locator("[type=file]").setInputFiles(inRepository("examples/tasks.csv"));
  await desk.storeSheet(orders, "5 new orders");
  await desk.plan("Plan the day");

  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "↓ CSV").click()]);
  assert.equal(download.suggestedFilename(), "plan-main-2027-01-15.csv");
  assert.match(readFileSync(await download.path(), "utf8"), /^vehicle,.*,delivery,007,40,/s);
  await link(page, "Driver sheets").click();
  await page.getByText("Load 007: 40").waitFor();
  await screenshot(page, "sheets");
  const pages = (await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length;
  assert.equal(pages, await page.locator(".sheet").count());
});

test("a null in a problem counts as absent", async (t) => {
  const problem = crowd(2, 1);
  const tasks = problem.tasks.map((task) => ({ ...task, parcels: null, metadata: { floor: { lift: null } } }));
  const desk = new Dispatcher(
    await showJob(await open(t), { ...problem, tasks, depots: null, search: { iterations: 10 } }),
  );
  await desk.find("t0");
  assert.match(await desk.panel.innerText(), /delivery · 5\s+floor\s+\{"lift":null\}/i);
});

test("a plan fits a phone", async (t) => {
  const page = await showJob(await open(t, { device: PHONE }), DAY);
  await status(page, "succeeded");
  await assertFits(page);
  await screenshot(page, "phone-plan");
});

test("the operator's tiles lie under the routes", async (t) => {
  const asked = [];
  const tiles = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("content-type", "image/svg+xml");
    response.end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>');
  }).listen(0, "127.0.0.1");
  await once(tiles, "listening");
  t.after(() => tiles.close());
  const allowed = `http://127.0.0.1:${tiles.address().port}`;
  const flags = ["--tile-url", `${allowed}/{z}/{x}/{y}.svg`, "--tile-attribution", "© the test"];
  const page = await showJob(await open(t, { allowed, flags }), DAY);
  await page.locator(".leaflet-tile-loaded").nth(1).waitFor();
  const [zoom, column] = asked.at(-1).split("/").slice(1).map(Number);
  assert.ok(Math.abs((column / 2 ** zoom) * 360 - 180 - 4.85) < 1, asked.at(-1));
  await page.getByText("© the test").waitFor();
});

test("the API's browser works offline", async (t) => {
  const { page, service } = await open(t);
  await page.goto(`${service.url}/docs`);
  assert.ok(await page.getByText("Queue a job, wait, and answer with its plan").innerText());
});
