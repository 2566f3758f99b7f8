import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { drawing, open, screenshot } from "./harness.js";

const DAY = { ...JSON.parse(readFileSync("examples/day.json", "utf8")), search: { iterations: 3000 } };
const button = (page, name) => page.getByRole("button", { name, exact: true });
const status = (page, name) => page.locator(`h1 .pill.${name}`).waitFor();
const fitsWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);

test("one click solves the example, and the list follows new jobs", async (t) => {
  const { page, url, api } = await open(t);
  await page.goto(url);
  await button(page, "Solve an example").waitFor();
  await screenshot(page, "welcome");
  await button(page, "Solve an example").click();
  await status(page, "succeeded");
  assert.match(
    await page.locator("section", { hasText: "Unassigned tasks (1)" }).innerText(),
    /order-118.*window.*closing its window \d+ minutes later/s,
  );
  await screenshot(page, "plan");

  await page.getByRole("link", { name: "Jobs" }).click();
  await page.locator("tbody tr").waitFor();
  await api("/v1/jobs", DAY);
  await page.locator("tbody tr").nth(1).waitFor();
  await screenshot(page, "jobs");
});

test("a route or task chosen by keyboard or mouse is highlighted in map and timeline", async (t) => {
  const { page, showJob } = await open(t);
  await showJob(DAY);
  await status(page, "succeeded");
  const plain = await drawing(page);
  const row = page.locator(".timeline-row button").first();
  await row.press("Enter");
  assert.equal(await row.getAttribute("aria-pressed"), "true");
  assert.match(
    await page.locator("canvas").getAttribute("aria-label"),
    new RegExp(`route of ${await row.innerText()} is`),
  );
  assert.notEqual(await drawing(page), plain);
  await screenshot(page, "route");
  await page.keyboard.press("Escape");
  assert.equal(await drawing(page), plain);

  await page.getByLabel("Find a task or vehicle").fill("order-105");
  await page.keyboard.press("Enter");
  assert.ok((await page.locator(".timeline-row.chosen").count()) > 1, "a split task lights up all its routes");
  assert.equal(await page.locator("rect.chosen").count(), await page.locator(".details-body .line").count());
  await page.keyboard.press("Escape");

  for (const key of ["+", "ArrowLeft"]) {
    const before = await drawing(page);
    await page.locator("canvas").press(key);
    assert.notEqual(await drawing(page), before);
  }
  await button(page, "Show everything").click();
  assert.equal(await drawing(page), plain);
});

test("the map picks what is clicked, and ids and metadata stay text", async (t) => {
  const { page, showJob } = await open(t);
  const [id, markup] = ["<img src=x onerror=alert(1)>", "<script>alert(2)</script>"];
  const at = (x) => ({ x, y: 0 });
  await showJob({
    depot: { location: at(-10) },
    tasks: [{ id, kind: "delivery", location: at(0), quantity: 1, metadata: { note: markup } }],
    vehicles: [{ id: markup, capacity: 1, availability: [{ origin: at(-10), destination: at(10) }] }],
    search: { iterations: 1 },
  });
  await drawing(page);
  await page.locator("canvas").click();
  assert.equal(await page.locator(".details h3").innerText(), id);
  assert.equal(await page.locator("rect.chosen").count(), 1);
  await page.getByRole("link", { name: "Driver sheets" }).click();
  assert.ok((await page.locator(".sheet").innerText()).includes(`note: ${markup}`));
  assert.equal(await page.locator("main img, main script").count(), 0);
});

test("1,000 tasks are shown while they are solved, and stopping keeps the best plan", async (t) => {
  const { page, showJob } = await open(t);
  const spot = (n) => ({ x: (n * 7919) % 503, y: (n * n * 31) % 401 });
  const many = (length, make) => Array.from({ length }, (_, n) => make(n));
  await showJob({
    depot: { location: { x: 250, y: 200 } },
    tasks: many(1000, (n) => ({
      id: `t${n}`,
      kind: n % 2 ? "pickup" : "delivery",
      location: spot(n),
      quantity: 5 + (n % 9),
      service: 10,
    })),
    vehicles: many(150, (n) => ({
      id: `v${n}`,
      capacity: 90,
      availability: [{ origin: spot(n + 1000), destination: spot(n + 2000), latest: 1400 }],
    })),
    search: { time_limit: 600 },
  });
  await status(page, "running");
  await page.locator(".curve svg").waitFor();
  await button(page, "Stop and keep the best").click();
  await status(page, "canceled");
  assert.match(await page.locator(".figure").first().innerText(), /1,000 of 1,000/);
  await screenshot(page, "large");
});

test("with a key, a day is uploaded, solved, dispatched, downloaded and printed", async (t) => {
  const { page, url } = await open(t, { flags: ["--api-key", "sesame"] });
  await page.goto(`${url}/#/upload`);
  for (const key of ["wrong", "sesame"]) {
    await page.locator("dialog input").fill(key);
    await page.keyboard.press("Enter");
    if (key === "wrong") await page.getByText("That key was not accepted.").waitFor();
  }
  await page.getByLabel("Latitude, longitude").fill("45.741, 4.835");
  const faulty = {
    name: "tasks.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("id;kind;lat;lon;qty\na;pickup;45.7;4.8;1,250\n"),
  };
  await page.getByLabel("Tasks (CSV").setInputFiles(faulty);
  await button(page, "Upload tasks").click();
  await page.getByText('row 2, column "qty"').waitFor();
  await screenshot(page, "upload");
  for (const [label, subject, count] of [
    ["Tasks (CSV", "tasks", 5],
    ["Vehicles (CSV", "vehicles", 3],
  ]) {
    await page.getByLabel(label).setInputFiles(`examples/${subject}.csv`);
    await button(page, `Upload ${subject}`).click();
    await page.getByText(`${count} ${subject} stored.`).waitFor();
  }
  await page.getByLabel("Seconds to search").fill("0.3");
  await page.getByLabel("As of").fill("2027-01-15T07:00");
  await button(page, "Solve").click();
  await button(page, "Dispatch").click();
  await status(page, "dispatched");

  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "↓ CSV").click()]);
  assert.match(readFileSync(await download.path(), "utf8"), /^vehicle,.*,delivery,007,40,/s);
  await page.getByRole("link", { name: "Driver sheets" }).click();
  await page.getByText("Load 007: 40").waitFor();
  await screenshot(page, "sheets");
  const pages = (await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g).length;
  assert.equal(pages, await page.locator(".sheet").count());
});

test("every page fits a phone", async (t) => {
  const { page, url, showJob } = await open(t, { viewport: { width: 375, height: 740 } });
  await showJob(DAY);
  await status(page, "succeeded");
  assert.ok(await fitsWidth(page));
  await screenshot(page, "phone");
  for (const [address, sign] of [
    [`${page.url()}/sheets`, ".sheet"],
    [`${url}/#/`, "tbody"],
    [`${url}/#/upload`, ".upload"],
  ]) {
    await page.goto(address);
    await page.locator(sign).first().waitFor();
    assert.ok(await fitsWidth(page), address);
  }
});

test("the operator's tiles lie under the routes", async (t) => {
  const asked = [];
  const tiles = createServer((request, response) => {
    asked.push(request.url);
    response
      .setHeader("content-type", "image/svg+xml")
      .end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>');
  }).listen(0, "127.0.0.1");
  await once(tiles, "listening");
  t.after(() => tiles.close());
  const allowed = `http://127.0.0.1:${tiles.address().port}`;
  const { page, showJob } = await open(t, {
    allowed,
    flags: ["--tile-url", `${allowed}/{z}/{x}/{y}.svg`, "--tile-attribution", "© the test"],
  });
  await Promise.all([page.waitForResponse((response) => response.url().startsWith(allowed)), showJob(DAY)]);
  const [zoom, column] = asked[0].split("/").slice(1).map(Number);
  assert.ok(Math.abs((column / 2 ** zoom) * 360 - 180 - 4.85) < 1, asked[0]);
  await page.getByText("© the test").waitFor();
});

test("the API's browser works offline", async (t) => {
  const { page, url } = await open(t);
  await page.goto(`${url}/docs`);
  assert.ok(await page.getByText("Queue a job, wait, and answer with its plan").innerText());
});
