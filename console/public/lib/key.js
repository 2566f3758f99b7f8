// What this tab signs its requests with: a key, and the tenant that the operator acts for. Both last as long as the tab.

/** @typedef {{key?: string, tenant?: string}} Credentials */

const STORED = /** @type {const} */ ([
  ["key", "sparehaul-key"],
  ["tenant", "sparehaul-tenant"],
]);

/** @returns {Credentials} */
const stored = () =>
  Object.fromEntries(STORED.map(([part, name]) => [part, sessionStorage.getItem(name) ?? undefined]));

/** They never change within a page, so no draft, list or waiting request of one tenant can reach another. */
export const held = stored();

// The Back button can revive a page from before a sign-out.
addEventListener("pageshow", () => JSON.stringify(stored()) !== JSON.stringify(held) && location.reload());

/** @param {Credentials} credentials */
export const headersFor = ({ key, tenant }) => ({
  ...(key && { authorization: `Bearer ${key}` }),
  ...(tenant && { "sparehaul-tenant": tenant }),
});

/**
 * Loads the page anew, and so never returns.
 * @param {Credentials} credentials
 * @param {string} [address]
 * @returns {Promise<never>}
 */
export function restartWith(credentials, address) {
  for (const [part, name] of STORED) {
    if (credentials[part]) sessionStorage.setItem(name, credentials[part]);
    else sessionStorage.removeItem(name);
  }
  if (address) history.replaceState(null, "", address);
  location.reload();
  return new Promise(() => {});
}

/**
 * Returns the key, or nothing if the user does without.
 * @param {object} question
 * @param {string} question.title
 * @param {(key: string) => Promise<void>} question.check What it throws is shown, and the dialog stays.
 * @param {string} [question.dismissal] Without one, the dialog cannot be left.
 * @param {boolean} [question.isEscapable] Whether Escape counts as the dismissal.
 * @returns {Promise<string | undefined>}
 */
export function askForKey({ title, check, dismissal, isEscapable }) {
  const part = (/** @type {string} */ name) => /** @type {HTMLElement} */ (document.getElementById(`key-${name}`));
  const dialog = /** @type {HTMLDialogElement} */ (part("dialog"));
  const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
  /** @type {(name: string, text?: string) => void} */
  const show = (name, text) => void Object.assign(part(name), { textContent: text, hidden: !text });
  show("title", title);
  show("dismissal", dismissal);
  show("refusal");
  form.reset();
  dialog.showModal();

  return new Promise((resolve) => {
    const dismiss = () => {
      dialog.onclose = null;
      dialog.close();
      resolve(undefined);
    };
    part("dismissal").onclick = dismiss;
    dialog.onclose = isEscapable ? dismiss : () => dialog.showModal();
    form.onsubmit = (event) => {
      event.preventDefault();
      const key = String(new FormData(form).get("key")).trim();
      show("refusal");
      check(key).then(
        () => resolve(key),
        (error) => show("refusal", error.message),
      );
    };
  });
}
