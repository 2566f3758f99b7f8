// A list of things that wait for the dispatcher, each settled with a click.

import { html } from "../lib/ui.js";
import { number } from "../lib/words.js";
import { Lines } from "../scene/panel.js";

/** @param {{actions: Markup, children?: Markup}} props */
export const Matter = ({ actions, children }) =>
  html`<li>
    <div>${children}</div>
    <div class="actions">${actions}</div>
  </li>`;

/**
 * @template T
 * @param {{title: string, items: T[], line: (item: T) => Markup}} props
 */
export const Matters = ({ title, items, line }) =>
  items.length > 0 &&
  html`<section class="card matters" aria-label=${title}>
    <h2>${title} <span class="pill open">${number(items.length)}</span></h2>
    <div><${Lines} items=${items} line=${line} /></div>
  </section>`;
