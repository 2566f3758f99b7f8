// The API key: asked for once, and kept for as long as the tab.

const STORED = "sparehaul-key";

/** @type {Promise<void> | null} */
let asking = null;

export const storedKey = () => sessionStorage.getItem(STORED);

/** Requests that are refused at the same time share one dialog. */
export function askForKey() {
  const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("key-dialog"));
  const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
  const hint = /** @type {HTMLElement} */ (document.getElementById("key-hint"));
  if (storedKey()) hint.textContent = "That key was not accepted.";
  asking ??= new Promise((resolve) => {
    dialog.onclose = () => asking && dialog.showModal();
    form.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(STORED, String(new FormData(form).get("key")).trim());
      asking = null;
      form.reset();
      dialog.close();
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}
