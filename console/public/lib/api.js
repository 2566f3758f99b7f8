// Calls the service.

import { parseExactly } from "./json.js";
import { askForKey, storedKey } from "./key.js";
import { report } from "./messages.js";
import { sentence } from "./words.js";

const LONGEST_PAGE = 1000;

export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Partial<ProblemDetails>} details A proxy's answer has none.
   */
  constructor(status, details) {
    const isStale = details.code === "precondition_failed";
    const detail = isStale ? "this has changed meanwhile; close it, and open it again" : details.detail;
    super(sentence(detail ?? `the service answered ${status}`));
    this.status = status;
    this.details = details;
  }
}

/** @type {Settings} */
export const settings = await (await fetch("/console/settings.json")).json();

/**
 * A template tag that escapes what it is given, since ids are the user's text.
 * @param {TemplateStringsArray} parts
 * @param {(string | number)[]} values
 */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

/**
 * @param {string} address
 * @param {RequestInit} init
 * @returns {Promise<Response>}
 */
async function request(address, init = {}) {
  if (settings.needs_key && !storedKey()) await askForKey();
  const headers = new Headers(init.headers);
  if (settings.needs_key) headers.set("authorization", `Bearer ${storedKey()}`);
  const response = await fetch(address, { ...init, headers }).catch((error) => {
    throw init.signal?.aborted ? error : new Error("The service does not answer.", { cause: error });
  });
  if (response.status === 401) return askForKey().then(() => request(address, init));
  if (!response.ok) throw new ApiError(response.status, await response.json().catch(() => ({})));
  return response;
}

/** @param {Response} response */
const bodyOf = async (response) => parseExactly((await response.text()) || "null");

/**
 * @param {string} address
 * @param {AbortSignal} [signal]
 */
export const get = async (address, signal) => bodyOf(await request(address, { signal }));

/**
 * A record that is to be edited, with the version that its change must name.
 * @param {string} address
 */
export async function getVersioned(address) {
  const response = await request(address, { cache: "no-store" });
  return { record: await bodyOf(response), version: response.headers.get("etag") ?? "*" };
}

/**
 * Every item of a list.
 * @param {string} address It has a query already.
 * @param {AbortSignal} [signal]
 */
export async function* items(address, signal) {
  let cursor = "";
  do {
    const page = await get(address + path`&limit=${LONGEST_PAGE}&cursor=${cursor}`, signal);
    yield* page.items;
    cursor = page.next;
  } while (cursor);
}

/**
 * @param {unknown} body A file is sent as a sheet; the service tells a workbook from text by its content.
 * @returns {{body: BodyInit, headers: Record<string, string>}}
 */
const encoded = (body) =>
  body instanceof Blob
    ? { body, headers: { "content-type": "text/csv" } }
    : { body: JSON.stringify(body), headers: {} };

/**
 * A POST that stores nothing.
 * @param {string} address
 * @param {unknown} body
 * @param {AbortSignal} [signal]
 */
export const ask = async (address, body, signal) =>
  bodyOf(await request(address, { method: "POST", signal, ...encoded(body) }));

let nextWrite = new AbortController();

/** Aborted once this tab has next tried to store something, and so what it shows may be old. */
export const untilNextWrite = () => nextWrite.signal;

/**
 * @param {string} address
 * @param {unknown} content
 * @param {{method?: string, version?: string}} options
 */
export async function send(address, content = {}, { method = "POST", version } = {}) {
  const { body, headers } = encoded(content);
  const condition = version && { "if-match": version };
  try {
    return await bodyOf(await request(address, { method, body, headers: { ...headers, ...condition } }));
  } finally {
    const ended = nextWrite;
    nextWrite = new AbortController();
    ended.abort();
  }
}

/** @param {string} address */
export const remove = (address) => send(address, {}, { method: "DELETE" });

/**
 * Ends early if `signal` is aborted.
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
export const pause = (milliseconds, signal) =>
  new Promise((wake) => {
    const either = AbortSignal.any([signal, AbortSignal.timeout(Math.ceil(milliseconds))]);
    if (either.aborted) wake(null);
    either.addEventListener("abort", wake);
  });

/**
 * Repeats `step` until it returns true or `signal` is aborted. An outage is shown, and outlasted.
 * @param {AbortSignal} signal
 * @param {() => Promise<boolean | void>} step
 */
export async function keepTrying(signal, step) {
  const RETRY_MILLISECONDS = 1500;
  for (let hasFailed = false; !signal.aborted;) {
    try {
      const isDone = await step();
      if (hasFailed) report(null);
      if (isDone) return;
      hasFailed = false;
    } catch (error) {
      if (error instanceof ApiError && error.status < 500) throw error;
      hasFailed = true;
      report(error);
      await pause(RETRY_MILLISECONDS, signal);
    }
  }
}

/**
 * A link cannot carry the key, so the file is fetched first.
 * @param {string} address
 * @param {string} name
 */
export async function download(address, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(address)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
