// State that comes from the service.

import { getVersioned, pause, untilNextWrite } from "./api.js";
import { report } from "./messages.js";
import { useEffect, useState } from "./ui.js";

/**
 * Runs `work` for as long as the component is shown with these `inputs`, and reports its failure.
 * @param {(signal: AbortSignal) => Promise<unknown>} work
 * @param {unknown[]} inputs
 */
export function useWork(work, inputs) {
  useEffect(() => {
    const shown = new AbortController();
    work(shown.signal).catch(report);
    return () => shown.abort();
  }, inputs);
}

/**
 * The last outcome of `load`. While `isCurrent` is false, that is of earlier inputs.
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} load
 * @param {unknown[]} inputs
 * @param {number} delay Milliseconds for which the inputs must rest, as while the user types.
 * @returns {{value?: T, error?: Error, isCurrent: boolean}}
 */
export function useLoad(load, inputs, delay = 0) {
  const [outcome, setOutcome] = useState(/** @type {{value?: T, error?: Error, inputs?: unknown[]}} */ ({}));
  useWork(async (signal) => {
    if (delay) await pause(delay, signal);
    if (signal.aborted) return;
    const settled = await load(signal).then(
      (value) => ({ value }),
      (error) => ({ error }),
    );
    if (!signal.aborted) setOutcome({ ...settled, inputs });
  }, inputs);
  const isCurrent = inputs.every((input, position) => outcome.inputs?.[position] === input);
  return { value: outcome.value, error: outcome.error, isCurrent: isCurrent && outcome.inputs != null };
}

/**
 * The record that a dialog shows, with its version. It stays as it is until `refresh` reads it again.
 * @template R
 * @param {string} address
 * @param {{record: R, version?: string}} first
 */
export function useRecord(address, first) {
  const [shown, setShown] = useState(first);
  return { ...shown, refresh: async () => setShown(await getVersioned(address)) };
}

/** An input that changes whenever this tab has stored something. */
export function useWrites() {
  const [signal, setSignal] = useState(untilNextWrite);
  useEffect(() => {
    const renew = () => setSignal(untilNextWrite());
    if (signal.aborted) renew();
    signal.addEventListener("abort", renew);
    return () => signal.removeEventListener("abort", renew);
  }, [signal]);
  return signal;
}

/** @param {string} title */
export function useTitle(title) {
  useEffect(() => void (document.title = `${title} · Sparehaul`), [title]);
}
