// What the page shows only while it has a signal.

import { html, useEffect, useState } from "../lib/ui.js";
import { sentence } from "../lib/words.js";
import { request } from "./link.js";

/**
 * `Trouble` says why there is no `value`, if that is not just on its way.
 * @param {string} token
 * @param {string} address
 */
export function useFetched(token, address) {
  const [outcome, setOutcome] = useState(/** @type {{address?: string, value?: any, trouble?: string}} */ ({}));
  const [tries, setTries] = useState(0);
  useEffect(() => {
    let isWanted = true;
    request(token, address)
      .then((body) => (body.code ? { trouble: sentence(body.detail) } : { value: body }))
      .catch(() => ({ trouble: "This needs a signal." }))
      .then((fetched) => isWanted && setOutcome({ ...fetched, address }));
    return () => void (isWanted = false);
  }, [address, tries]);

  const { value, trouble } = outcome.address === address ? outcome : {};
  const refresh = () => setTries((earlier) => earlier + 1);
  const Trouble = () =>
    trouble &&
    html`<div class="notice warning offer" role="alert">
      <p>${trouble}</p>
      <button type="button" onClick=${refresh}>Try again</button>
    </div>`;
  return { value, refresh, Trouble };
}
