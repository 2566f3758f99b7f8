// Modal dialogs. The browser traps the focus in one, closes it on Escape, and gives the focus back.

import { ApiError } from "../lib/api.js";
import { useRecord } from "../lib/hooks.js";
import { announce } from "../lib/messages.js";
import { html, render, useState } from "../lib/ui.js";
import { sentence } from "../lib/words.js";
import { Bullets } from "./layout.js";

/**
 * @template {{close: () => void}} Props
 * @param {(props: Props) => Markup} Content
 * @param {Omit<Props, "close">} props
 */
export function openDialog(Content, props) {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  const close = () => dialog.close();
  addEventListener("hashchange", close);
  dialog.addEventListener("close", () => {
    removeEventListener("hashchange", close);
    render(null, dialog);
    dialog.remove();
  });
  dialog.setAttribute("aria-labelledby", "dialog-title");
  render(html`<${Content} ...${/** @type {Props} */ ({ ...props, close })} />`, dialog);
  dialog.showModal();
}

/** @param {NonNullable<ProblemDetails["errors"]>[number]} fault */
function faultInWords({ message, pointer = "", row }) {
  const field = pointer.split("/").findLast((step) => /^\D/.test(step));
  return sentence(row == null && field ? `${field}: ${message}` : message);
}

/** @param {{error?: Error | null}} props */
export function Refusal({ error }) {
  if (!error) return null;
  const faults = error instanceof ApiError && error.status === 422 ? error.details.errors : null;
  const content = faults ? html`<${Bullets} messages=${faults.map(faultInWords)} />` : error.message;
  return html`<div class="notice bad" role="alert">${content}</div>`;
}

/**
 * A dialog's form. It closes once `submit` has succeeded, and what that returns is announced; false keeps it open.
 * @param {object} props
 * @param {string} props.title
 * @param {Markup} [props.buttons] One without a type submits.
 * @param {(form: FormData) => Promise<string | false | void>} [props.submit]
 * @param {(form: FormData) => void} [props.onEdit]
 * @param {() => Promise<void> | void} [props.refresh] Shows what has changed meanwhile, once `submit` was refused for that.
 * @param {() => void} props.close
 * @param {string} [props.dismissal]
 * @param {Markup} [props.children]
 */
export function DialogForm({ title, buttons, submit, onEdit, refresh, close, dismissal = "Cancel", children }) {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState(/** @type {Error | null} */ (null));
  const formOf = (/** @type {Event} */ event) => /** @type {HTMLFormElement} */ (event.currentTarget);

  /** @param {SubmitEvent} event */
  const onSubmit = async (event) => {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    setError(null);
    try {
      const outcome = await submit?.(new FormData(formOf(event), event.submitter));
      if (outcome) announce(outcome);
      if (outcome !== false) close();
    } catch (failure) {
      const isStale = failure instanceof ApiError && failure.isStale;
      const outage = isStale ? await Promise.resolve(refresh?.()).catch((cause) => cause) : null;
      setError(outage ?? failure);
    }
    setBusy(false);
  };
  const onInput = (/** @type {Event} */ event) => onEdit?.(new FormData(formOf(event)));

  return html`<form class="stack" aria-busy=${isBusy} onSubmit=${onSubmit} onInput=${onInput}>
    <h2 id="dialog-title">${title}</h2>
    ${children}
    <${Refusal} error=${error} />
    <div class="actions end"><button type="button" onClick=${close}>${dismissal}</button>${buttons}</div>
  </form>`;
}

/** @param {{title: string, close: () => void, children?: Markup}} props In place of a form that has nothing left to do. */
export const Overtaken = ({ title, close, children }) =>
  html`<${DialogForm} title=${title} close=${close} dismissal="OK">
    <p class="notice warning" role="alert">${children} Nothing was stored.</p>
  <//>`;

/**
 * @template R
 * @typedef {object} FinalStep A change to one record that cannot be undone.
 * @property {string} address
 * @property {{record: R, version?: string}} shown
 * @property {string} title
 * @property {(record: R) => string} standing
 * @property {string} text
 * @property {string} [warning]
 * @property {string} verb
 * @property {(version?: string) => Promise<string>} run
 */

/** @param {FinalStep<any> & {close: () => void}} props */
function Confirmation({ address, shown, title, standing, text, warning, verb, run, close }) {
  const { record, version, refresh } = useRecord(address, shown);
  return html`<${DialogForm}
    ...${{ title, refresh, close }}
    submit=${() => run(version)}
    dismissal="Keep it"
    buttons=${html`<button class="danger">${verb}</button>`}
  >
    <p class="muted">${standing(record)}</p>
    <p>${text}</p>
    ${warning && html`<p class="notice warning">${warning}</p>`}
  <//>`;
}

/** @type {<R>(step: FinalStep<R>) => void} */
export const confirmFirst = (step) => openDialog(Confirmation, step);
