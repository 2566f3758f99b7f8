import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const CONSOLE = fileURLToPath(new URL("../..", import.meta.url));

const PREAMBLE = [
  "/** @param {{name: string, size?: number}} props */",
  "export const Badge = ({ name, size }) => html`<b title='\\`a\\` \\\\ ${size}'>${name}</b>`;",
  "const [name, size, sise] = ['a', 1, 1];",
];
/** Each line, with the fault that is to be found on it. */
const LINES = [
  ["html`<${Badge} key='k' name='no. ${size}' ...${{ size }} /> <!-- ${name} -->`;"],
  ["html`<${Badge} name='a' sise=${1} />`;", /Property 'sise' does not exist/],
  ["html`<${Badge} size=${1} />`;", /Property 'name' is missing/],
  ["html`<${Badge} name='a' size='1' />`;", /'string' is not assignable to type 'number'/],
  ["html`<${Badge} ...${{ name, sise }} />`;", /Property 'sise' does not exist/],
  ["html`<${Badge} name='a'>text<//>`;", /Property 'children' does not exist/],
  ["html`<ul clas='list'>", /Property 'clas' does not exist/],
  ["  ${[1, 2].map("],
  ["    (/** @type {number} */ n) => html`<${Badge}"],
  ["      size=${n}"],
  ["      name=${n}", /'number' is not assignable to type 'string'/],
  ["    />`,"],
  ["  )}"],
  ["</ul>`;"],
  ["size.length;", /Property 'length' does not exist/],
];

test("a misspelt, a missing and a wrongly typed prop are each reported on their line", (t) => {
  // From here the sample finds Preact's types.
  const cache = join(CONSOLE, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "sample-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const compilerOptions = { skipLibCheck: true, types: [] };
  const project = { extends: join(CONSOLE, "tsconfig.json"), compilerOptions, include: ["sample.js"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));
  writeFileSync(join(folder, "sample.js"), [...PREAMBLE, ...LINES.map(([code]) => code)].join("\n"));

  const { status, stdout } = spawnSync(process.execPath, [join(CONSOLE, "typecheck.js")], {
    cwd: folder,
    encoding: "utf8",
  });
  const reports = stdout.split(/^(?=\S)/m);
  const expected = LINES.flatMap(([, fault], n) => (fault ? [{ line: PREAMBLE.length + n + 1, fault }] : []));
  assert.equal(status, 1);
  assert.equal(reports.length, expected.length, stdout);
  for (const [n, { line, fault }] of expected.entries()) {
    assert.ok(reports[n].startsWith(`sample.js(${line},`), reports[n]);
    assert.match(reports[n], fault);
  }
});
