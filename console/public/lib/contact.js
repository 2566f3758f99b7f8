// Whether the service still answers. While it does not, the page says since when it may be out of date.

/** A read that is this much slower than it should be counts as unanswered. */
const PATIENCE_MILLISECONDS = 5000;

const staleLine = /** @type {HTMLElement} */ (document.getElementById("stale"));
/** @type {Set<Promise<unknown>>} */
const unanswered = new Set();
let lastAnswer = new Date();

export function markStale() {
  const since = lastAnswer.toLocaleTimeString(undefined, { timeStyle: "short" });
  staleLine.textContent = `No word from the service since ${since}. This page may be out of date.`;
}

/**
 * @template {{response: Response}} T
 * @param {Promise<T>} read
 * @param {number} expected Milliseconds for which the service was asked to wait.
 */
export async function watched(read, expected) {
  const timer = setTimeout(() => {
    unanswered.add(read);
    markStale();
  }, expected + PATIENCE_MILLISECONDS);
  const answer = await read.finally(() => {
    clearTimeout(timer);
    unanswered.delete(read);
  });
  // That may be a proxy, speaking for a service that is gone.
  if (answer.response.status >= 500) return answer;
  lastAnswer = new Date();
  if (unanswered.size === 0) staleLine.textContent = "";
  return answer;
}
