import { USUAL_KEYS, dialLink, notesOf } from "../lib/notes.js";
import { html } from "../lib/ui.js";

/** @param {{phone: string}} props */
export function Phone({ phone }) {
  const link = dialLink(phone);
  return link ? html`<a class="phone" href=${link}>${phone}</a>` : phone;
}

/** @param {{metadata: unknown}} props */
export function Notes({ metadata }) {
  const notes = notesOf(metadata);
  if (notes.length === 0) return null;
  return html`<dl class="notes">
    ${notes.map(
      ([key, text]) =>
        html`<dt>${key}</dt>
          <dd>${USUAL_KEYS.phone.test(key) ? html`<${Phone} phone=${text} />` : text}</dd>`,
    )}
  </dl>`;
}
