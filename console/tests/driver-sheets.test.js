// A route on paper.

import assert from "node:assert/strict";
import { test } from "node:test";
import { at, order, van } from "./driver.js";
import { open, shows, store } from "./harness.js";
import { inRepository } from "./service.js";

/** Pixels between the margins of an A4 page. */
const PAPER = { viewport: { width: 718, height: 1047 } };

test("a printed sheet ticks only what went well, names its driver on every page, and is easy to read", async (t) => {
  const { page, service } = await open(t, { device: PAPER });
  const metadata = (n) => ({ customer: `Customer ${n}`, remark: "Ring twice", address: `${n} Mill Lane` });
  const tasks = Array.from({ length: 30 }, (_, n) => order(`order-${n}`, 10 + n, { metadata: metadata(n) }));
  await store(service, { depot: { location: at(0) }, tasks, vehicles: [van({}, { capacity: 200 })] });
  const [{ id }] = await service.goLive();
  for (const [turn, completion] of [{}, {}, { failed: true }, { quantity: 1 }].entries())
    await service.call(`/v1/routes/${id}/stops/${turn + 1}/complete`, completion);
  await page.goto(`${service.url}/#/sheets`);
  await shows(page.locator(".sheet"), "order-29");
  await page.emulateMedia({ media: "print" });
  await page.pdf({ path: inRepository("target/screenshots/sheet.pdf"), format: "A4" });

  const cell = (n, heading) =>
    page
      .locator("tbody tr", { hasText: new RegExp(`Deliver order-${n}(?!\\d)`) })
      .locator(`[data-label=${heading}]`)
      .innerText();
  const marks = await Promise.all([0, 1, 2, 3].map((n) => cell(n, "Done")));
  assert.deepEqual(marks, ["✓", "failed", "partly done", ""]);
  assert.match(await cell(2, "Goods"), /^1 of 4/);
  assert.match(await cell(3, "Where"), /^3 Mill Lane/);
  assert.doesNotMatch(await cell(3, "Stop"), /Mill Lane/);

  const head = page.locator(".sheet thead");
  assert.match(await head.innerText(), /^van/);
  assert.equal(await head.evaluate((element) => getComputedStyle(element).display), "table-header-group");

  const loading = page.locator(".cargo-row ul").first();
  assert.equal(await loading.locator("li:has(.tick-box)").count(), 30);
  assert.ok((await loading.boundingBox()).width > PAPER.viewport.width * 0.8);
});
