// The parts that pages are made of.

import { report } from "../lib/messages.js";
import { html, useState } from "../lib/ui.js";
import { MOST_NAMED, allListed, number, sentence } from "../lib/words.js";

/** @param {{title: Markup, subtitle?: Markup, children?: Markup}} props The children are its actions. */
export const PageHead = ({ title, subtitle, children }) =>
  html`<div class="page-head">
    <div>
      <h1>${title}</h1>
      ${subtitle && html`<p class="muted">${subtitle}</p>`}
    </div>
    <div class="actions">${children}</div>
  </div>`;

/** @param {{title: string, children?: Markup}} props */
export const Card = ({ title, children }) =>
  html`<section class="card stack" aria-label=${title}>
    <h2>${title}</h2>
    ${children}
  </section>`;

/** @param {{name: string, value: string, note: string, isBad?: boolean}} props */
export const Figure = ({ name, value, note, isBad }) =>
  html`<div class="card figure">
    <span class="muted">${name}</span><strong>${value}</strong><span class=${isBad ? "bad" : "muted"}>${note}</span>
  </div>`;

/** @param {{status: string}} props */
export const Pill = ({ status }) =>
  html`<span class="pill ${status.replace(" ", "_")}">${status.replace("_", " ")}</span>`;

/** @param {{colour: string}} props */
export const Swatch = ({ colour }) => html`<i class="swatch" style=${{ background: colour }} />`;

/** @param {{names: string[]}} props Of a long list the first few, and the others on request. */
export function Names({ names }) {
  const [isOpen, setOpen] = useState(false);
  const more = names.length - MOST_NAMED;
  if (isOpen || more <= 1) return allListed(names);
  return html`${names.slice(0, MOST_NAMED).join(", ")} and
    <button type="button" class="link" onClick=${() => setOpen(true)}>${number(more)} more</button>`;
}

/** @param {{warnings?: Warning[]}} props */
export const Warnings = ({ warnings = [] }) =>
  warnings.map(({ message }) => html`<p class="notice warning">${sentence(message)}</p>`);

/** @param {{messages: Markup[]}} props */
export const Bullets = ({ messages }) =>
  html`<ul class="bullets">
    ${messages.map((message) => html`<li>${message}</li>`)}
  </ul>`;

/**
 * On a phone each row is a block, and its cells are labelled with their headings.
 * @param {{headings: string[], rows: {key: string | number, cells: Markup[]}[]}} props
 */
export const Table = ({ headings, rows }) =>
  html`<table>
    <thead>
      <tr>
        ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        ({ key, cells }) =>
          html`<tr key=${key}>
            ${cells.map((cell, column) => html`<td data-label=${headings[column]}>${cell}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;

/**
 * A button that is busy while its work runs, and reports a failure.
 * @param {{run: () => Promise<unknown> | void, class?: string, disabled?: boolean, children?: Markup}} props
 */
export function Action({ run, children, ...attributes }) {
  const [isBusy, setBusy] = useState(false);
  /** @param {MouseEvent} event */
  const click = async ({ detail: clicks }) => {
    // The second half of a double click may land on the button of a line that has moved up meanwhile.
    if (isBusy || clicks > 1) return;
    setBusy(true);
    report(null);
    await Promise.resolve(run()).catch(report);
    setBusy(false);
  };
  return html`<button type="button" aria-busy=${isBusy} onClick=${click} ...${attributes}>${children}</button>`;
}

/** @param {{text: string}} props Only a page with HTTPS has the clipboard; on others the text can be selected. */
export function CopyButton({ text }) {
  const [isCopied, setCopied] = useState(false);
  const copy = () => navigator.clipboard.writeText(text).then(() => setCopied(true));
  return navigator.clipboard && html`<${Action} class="primary" run=${copy}>${isCopied ? "Copied" : "Copy"}<//>`;
}
