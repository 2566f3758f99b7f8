// Copies the libraries that package.json pins into public/vendor, with their licences.

import { readFileSync, writeFileSync } from "node:fs";

const FILES = {
  "preact.js": "preact/dist/preact.mjs",
  "preact-hooks.js": "preact/hooks/dist/hooks.mjs",
  "preact.LICENSE": "preact/LICENSE",
  "htm.js": "htm/dist/htm.mjs",
  "htm.LICENSE": "htm/LICENSE",
  "leaflet.js": "leaflet/dist/leaflet.js",
  "leaflet.css": "leaflet/dist/leaflet.css",
  "leaflet.LICENSE": "leaflet/LICENSE",
};

for (const [name, source] of Object.entries(FILES)) {
  const text = readFileSync(new URL(`node_modules/${source}`, import.meta.url), "utf8")
    .replaceAll("\r\n", "\n")
    // A browser cannot resolve a package's name, and the source maps are not served.
    .replace('from"preact"', 'from"./preact.js"')
    .replace(/\/\/# sourceMappingURL=.*\n?/, "");
  writeFileSync(new URL(`public/vendor/${name}`, import.meta.url), text);
}
