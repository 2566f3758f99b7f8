// The page may not turn text into markup. As it loads, Leaflet probes the browser with these two, and they alone pass.

const PROBES = ["<svg/>", '<v:shape adj="1"/>'];

globalThis.trustedTypes?.createPolicy("default", {
  createHTML: (/** @type {string} */ markup) => (PROBES.includes(markup) ? markup : null),
});
