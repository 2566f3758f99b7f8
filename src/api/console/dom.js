// Builds elements. Strings only ever become text nodes, so ids and metadata cannot become markup.

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, unknown>} attributes A function is a listener; null and false are left out.
 * @param {Child[]} children
 * @returns {E}
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, /** @type {EventListener} */ (value));
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children They replace the ones it has.
 */
export function fill(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of /** @type {unknown[]} */ (children).flat(Infinity)) {
    if (child != null && child !== false) fragment.append(child instanceof Node ? child : String(child));
  }
  element.replaceChildren(fragment);
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, unknown>} attributes
 * @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, unknown>} attributes
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * @param {string} title
 * @param {Child[]} children
 */
export const card = (title, ...children) => html("section", { class: "card" }, html("h2", {}, title), children);

/**
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  const head = html(
    "thead",
    {},
    html(
      "tr",
      {},
      headings.map((heading) => html("th", { scope: "col" }, heading)),
    ),
  );
  const body = html(
    "tbody",
    {},
    rows.map((cells) =>
      html(
        "tr",
        {},
        cells.map((cell) => html("td", {}, cell)),
      ),
    ),
  );
  return html("div", { class: "scroll" }, html("table", {}, head, body));
}

/** @param {string} colour */
export const swatch = (colour) =>
  svg(
    "svg",
    { class: "swatch", viewBox: "0 0 10 10", "aria-hidden": "true" },
    svg("circle", { cx: 5, cy: 5, r: 5, fill: colour }),
  );

/** @param {string} status */
export const pill = (status) => html("span", { class: `pill ${status}` }, status.replace("_", " "));

/**
 * Like `fill`, for a part that is redrawn while the user works in it: the focus stays on the same `data-key`.
 * @param {Element} element
 * @param {Child[]} children
 */
export function refill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
  fill(element, children);
  const same = focused && element.querySelector(`[data-key="${CSS.escape(focused)}"]`);
  if (same instanceof HTMLElement) same.focus({ preventScroll: true });
}

/** @param {unknown} error Shown above the page; null hides it again. */
export function report(error) {
  const alert = /** @type {HTMLElement} */ (document.getElementById("alert"));
  if (error instanceof DOMException && error.name === "AbortError") return;
  alert.hidden = error === null;
  alert.textContent = error instanceof Error ? error.message : "";
  if (error !== null) alert.scrollIntoView({ block: "nearest" });
}

/**
 * A button that is busy while its action runs, and reports a failure.
 * @param {string} label
 * @param {() => Promise<unknown>} action
 */
export function actionButton(label, action, kind = "") {
  const click = async () => {
    if (button.ariaBusy === "true") return;
    button.ariaBusy = "true";
    report(null);
    await action().catch(report);
    button.ariaBusy = "false";
  };
  const button = html("button", { type: "button", class: kind, "data-key": label, click }, label);
  return button;
}
