// Calls the service, and asks for the API key when it wants one.

import { report } from "./dom.js";

const KEY = "sparehaul-key";

export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {{detail?: string, errors?: {message: string}[]}} problem
   */
  constructor(status, problem) {
    super(problem.detail ?? `The service answered ${status}.`);
    this.status = status;
    this.faults = problem.errors?.map((fault) => fault.message) ?? [this.message];
  }
}

/** @type {Settings} */
export const settings = await (await fetch("/console/settings.json")).json();

/** @type {Promise<void> | null} */
let asking = null;

/** Requests that are refused at the same time share one dialog. */
function askForKey() {
  const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("key-dialog"));
  const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
  const hint = /** @type {HTMLElement} */ (document.getElementById("key-hint"));
  if (sessionStorage.getItem(KEY)) hint.textContent = "That key was not accepted.";
  asking ??= new Promise((resolve) => {
    dialog.onclose = () => asking && dialog.showModal();
    form.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(KEY, String(new FormData(form).get("key")).trim());
      asking = null;
      form.reset();
      dialog.close();
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

/**
 * @param {string} path
 * @param {RequestInit} init
 * @returns {Promise<Response>}
 */
export async function request(path, init = {}) {
  if (settings.needs_key && !sessionStorage.getItem(KEY)) await askForKey();
  const headers = new Headers(init.headers);
  if (settings.needs_key) headers.set("authorization", `Bearer ${sessionStorage.getItem(KEY)}`);
  const response = await fetch(path, { ...init, headers });
  if (response.status === 401) return askForKey().then(() => request(path, init));
  if (!response.ok) throw new ApiError(response.status, await response.json().catch(() => ({})));
  return response;
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export const get = async (path, signal) => (await request(path, { signal })).json();

/**
 * @param {string} path
 * @param {unknown} body
 */
export const send = async (path, body = {}, method = "POST") =>
  (await request(path, { method, body: JSON.stringify(body) })).json();

/**
 * Repeats `step` until it returns true or the user leaves. An outage is shown, and outlasted.
 * @param {AbortSignal} signal
 * @param {number} milliseconds
 * @param {() => Promise<boolean | void>} step
 */
export async function poll(signal, milliseconds, step) {
  for (let failed = false; !signal.aborted; await new Promise((wake) => setTimeout(wake, milliseconds))) {
    try {
      const done = await step();
      if (failed) report(null);
      if (done) return;
      failed = false;
    } catch (error) {
      if (error instanceof ApiError && error.status < 500) throw error;
      failed = true;
      report(error);
    }
  }
}

/**
 * A link cannot carry the key, so the file is fetched first.
 * @param {string} path
 * @param {string} name
 */
export async function download(path, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(path)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
