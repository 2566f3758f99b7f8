// Shows the page that the address names.

import { fill, report } from "./dom.js";
import { jobPage } from "./job-page.js";
import { jobsPage } from "./jobs-page.js";
import { sheetsPage } from "./sheets-page.js";
import { uploadPage } from "./upload-page.js";

/** @type {[RegExp, Page, string][]} */
const PAGES = [
  [/^#\/jobs\/([\w-]+)$/, jobPage, "Job"],
  [/^#\/jobs\/([\w-]+)\/sheets$/, sheetsPage, "Driver sheets"],
  [/^#\/upload$/, uploadPage, "Plan a day"],
  [/^#\/older\/([\w-]+)$/, jobsPage, "Jobs"],
];

const main = /** @type {HTMLElement} */ (document.getElementById("page"));
let visit = new AbortController();

function show() {
  const [pattern, page, title] = PAGES.find(([candidate]) => candidate.test(location.hash)) ?? [null, jobsPage, "Jobs"];
  visit.abort();
  visit = new AbortController();
  document.title = `${title} · Sparehaul`;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === (page === uploadPage ? "#/upload" : "#/") ? "page" : null;
  }
  report(null);
  fill(main);
  page(main, visit.signal, pattern?.exec(location.hash)?.[1] ?? "").catch(report);
}

addEventListener("hashchange", () => {
  show();
  main.focus({ preventScroll: true });
});
show();
