// Numbers keep their meaning, and words their room.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Dispatcher } from "./dispatcher.js";
import { PHONE, assertFits, button, open, region, screenshot, shows, store } from "./harness.js";
import { at, hours, morning, order, van } from "./morning.js";

/** The texts of each two of `labels` that lie over each other. */
const overprinted = (labels) =>
  labels.evaluateAll((elements) => {
    const boxes = elements.map((element) => ({ text: element.textContent, box: element.getBoundingClientRect() }));
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return boxes.flatMap((one, position) =>
      boxes
        .slice(position + 1)
        .filter((other) => meet(one.box, other.box))
        .map((other) => [one.text, other.text]),
    );
  });

test("a quantity has its unit wherever it is shown, though only one record names it", async (t) => {
  const { page, desk, complete } = await morning(t, {
    tasks: [order("near", 10, { unit: "kg" }), order("far", 30), order("piano", 20, { quantity: 70, split: false })],
  });
  await shows(region(desk.panel, "Not on a route"), /piano\s*70 kg/);
  await complete(1, "08:00");
  await desk.find("van");
  await shows(desk.panel, /holds 50 kg.*far 4 kg/);
  await button(desk.panel, "Complete far").click();
  await shows(desk.dialog, "Done: 4 kg");
  await desk.confirm("Cancel");
  await desk.goTo("Drivers");
  await shows(page.locator("tbody tr"), /spare\s*50 kg/);
  await desk.goTo("Orders");
  await shows(page.locator("tbody tr"), /far.*4 kg/);

  await desk.goTo("Today");
  await desk.plan("Re-plan");
  await shows(region(page, "Unassigned orders (1)"), /piano\s*70 kg/);
  await desk.find("van");
  await shows(desk.panel, "far 4 kg");
});

test("times that are plain numbers get no date", async (t) => {
  const { page, service } = await open(t);
  const lyon = { lat: 45.741, lon: 4.835 };
  await store(service, {
    depot: { location: lyon, settings: { timezone: "Europe/Paris" } },
    tasks: [order("near", 0, { location: { lat: 45.76, lon: 4.85 }, windows: [{ earliest: 32_400, latest: 36_000 }] })],
    vehicles: [van("van", { availability: [{ origin: lyon, earliest: 28_800, latest: 43_200 }] })],
  });
  const desk = await Dispatcher.at(page, service);
  // When a plan was made is a real date, and may be in January.
  const epoch = /1970|Jan(?! 2\d{3})/;
  const hasNoDate = async (sign) => assert.doesNotMatch(await shows(page.locator("main"), sign), epoch);
  await hasNoDate("9:00–10:00");
  await desk.plan("Plan the day");
  await desk.find("near");
  await hasNoDate(/van.*9:00/);
  await desk.dispatch();
  await desk.find("near");
  await hasNoDate("Expected 9:00");
  await desk.goTo("Plans");
  await hasNoDate("dispatched");
  await desk.goTo("Orders");
  await hasNoDate("9:00–10:00");
});

test("no labels lie over each other, on the timeline or the map", async (t) => {
  const { page, desk, itIs } = await morning(t, {
    device: PHONE,
    depot: ["main", "main-annex", "main-yard"].map((id, position) => ({ id, location: at(position / 10) })),
    tasks: [order("next-door", 0.1), order("far", 200)],
    vehicles: [van("van", { availability: [hours("08:00", "17:00")] })],
  });
  itIs("08:05");
  await desk.reload();
  await desk.find("next-door");
  const names = page.locator(".leaflet-tooltip");
  const times = page.locator(".ruler > span, .ruler > div > *");
  for (const width of [PHONE.viewport.width, 800, 1440]) {
    await page.setViewportSize({ width, height: 900 });
    await screenshot(page, `labels-${width}`);
    await assertFits(page);
    assert.equal(await names.count(), 4);
    assert.deepEqual(await overprinted(names), []);
    assert.ok((await times.count()) > 2);
    assert.deepEqual(await overprinted(times), []);
  }
});
