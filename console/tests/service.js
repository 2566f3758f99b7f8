// A service of the test's own, with a clock that the test may set.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

/** A path from the top of the repository. */
export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const BINARY = process.env.SPAREHAUL_BINARY ?? inRepository("target/debug/sparehaul");

/** The environment in which a process reads its clock's offset from `file`. */
function withClockFrom(file) {
  const candidates = readdirSync("/usr/lib").map((folder) => `/usr/lib/${folder}/faketime/libfaketimeMT.so.1`);
  const library = process.env.LIBFAKETIME ?? candidates.find(existsSync);
  assert.ok(library, "install faketime, or name its library in LIBFAKETIME");
  return { LD_PRELOAD: library, FAKETIME_TIMESTAMP_FILE: file, FAKETIME_NO_CACHE: "1", DONT_FAKE_MONOTONIC: "1" };
}

export class Service {
  url;
  log = "";
  #folder = mkdtempSync(join(tmpdir(), "sparehaul-"));
  #process;
  #key;

  async start({ flags = [], key, time }) {
    if (time) this.setClock(time);
    const env = { ...process.env, ...(time && withClockFrom(join(this.#folder, "clock"))) };
    const place = ["--listen", "127.0.0.1:0", "--database", `sqlite://${this.#folder}/test.db`];
    this.#key = key;
    this.#process = spawn(BINARY, ["serve", ...place, ...(key ? ["--api-key", key] : []), ...flags], { env });
    const lines = createInterface(this.#process.stderr).on("line", (line) => (this.log += `${line}\n`));
    const [firstLine] = await once(lines, "line");
    this.url = `http://${JSON.parse(firstLine).address}`;
    return this;
  }

  /** The clock runs on from `time`. */
  setClock(time) {
    const seconds = Math.ceil((Date.parse(time) - Date.now()) / 1000);
    writeFileSync(join(this.#folder, "next"), seconds < 0 ? `${seconds}` : `+${seconds}`);
    renameSync(join(this.#folder, "next"), join(this.#folder, "clock"));
  }

  /** It keeps its connections, and answers nothing until `resume`. */
  hang() {
    this.#process.kill("SIGSTOP");
  }

  resume() {
    this.#process.kill("SIGCONT");
  }

  async call(path, body, method = body ? "POST" : "GET", more = {}) {
    const headers = { connection: "close", ...(this.#key && { authorization: `Bearer ${this.#key}` }), ...more };
    const response = await fetch(this.url + path, { method, headers, body: body && JSON.stringify(body) });
    const text = await response.text();
    assert.ok(response.ok, text);
    return JSON.parse(text || "null");
  }

  /** Returns what stands in for the service, as the operator sees it when acting for the new tenant. */
  async addTenant(tenant) {
    await this.call("/v1/tenants", tenant);
    return { call: (path, body, method) => this.call(path, body, method, { "sparehaul-tenant": tenant.id }) };
  }

  addKey(name, scope, tenant = "default") {
    return this.call(`/v1/tenants/${tenant}/keys`, { name, scopes: [scope] });
  }

  /** Plans the stored work, dispatches that, and returns the live routes. */
  async goLive(search = { iterations: 300 }) {
    const { id } = await this.call("/v1/jobs", { select: { dispatch: true }, search });
    assert.equal((await this.call(`/v1/jobs/${id}?wait=120`)).dispatch.status, "dispatched");
    return (await this.call("/v1/routes?ended=false&limit=1000")).items;
  }

  /** Checks every plan that it has made, and ends it. */
  async stop() {
    this.resume();
    try {
      for (const { id } of (await this.call("/v1/jobs")).items.filter((job) => job.summary && job.ended_at)) {
        const [problem, plan] = await Promise.all(
          ["problem", "plan"].map((part) => this.call(`/v1/jobs/${id}/${part}`)),
        );
        assert.deepEqual((await this.call("/v1/check", { problem, plan })).violations, []);
      }
    } finally {
      this.#process.kill("SIGKILL");
      await once(this.#process, "exit");
      rmSync(this.#folder, { recursive: true });
    }
  }
}
