// Run from the top of the repository, so that it also covers the Postman check.
import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["console/public/vendor"] },
  js.configs.recommended,
  { files: ["console/public/**"], languageOptions: { globals: { ...globals.browser, L: "readonly" } } },
  { ignores: ["console/public/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
