// A service of the test's own, and a page in real Chromium that looks at it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";

const BINARY = process.env.SPAREHAUL_BINARY ?? "target/debug/sparehaul";
const SCREENSHOTS = "target/screenshots";
const onPath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath, args: ["--disable-quic"] });
after(() => browser.close());

/** The test fails on any script error, breach of the content security policy, or request to another host. */
export async function open(test, { flags = [], viewport = { width: 1360, height: 900 }, allowed = "" } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sparehaul-"));
  const service = spawn(BINARY, [
    "serve",
    "--listen",
    "127.0.0.1:0",
    "--database",
    `sqlite://${folder}/test.db`,
    ...flags,
  ]);
  const [firstLine] = await once(createInterface(service.stderr), "line");
  const url = `http://${JSON.parse(firstLine).address}`;
  const page = await browser.newPage({ viewport, locale: "en-GB", timezoneId: "Europe/Paris" });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && problems.push(message.text()));
  page.on(
    "request",
    (request) =>
      ![url, "blob:", "data:", allowed || url].some((start) => request.url().startsWith(start)) &&
      problems.push(request.url()),
  );
  test.after(async () => {
    await page.close();
    service.kill("SIGKILL");
    await once(service, "exit");
    rmSync(folder, { recursive: true });
    assert.deepEqual(problems, []);
  });

  const api = async (path, body) =>
    (await fetch(url + path, body && { method: "POST", body: JSON.stringify(body) })).json();
  const showJob = async (problem) => {
    await page.goto(`${url}/#/jobs/${(await api("/v1/jobs", problem)).id}`);
    await page.locator(".timeline-row button").first().waitFor();
  };
  return { page, url, api, showJob };
}

export async function screenshot(page, name) {
  mkdirSync(SCREENSHOTS, { recursive: true });
  await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
}

/** The map's pixels, once it has been drawn. */
export const drawing = (page) =>
  page.evaluate(async () => {
    await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    return document.querySelector("canvas").toDataURL();
  });
