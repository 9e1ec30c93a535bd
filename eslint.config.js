import js from "@eslint/js";
import globals from "globals";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  { ignores: ["**/third-party/", "**/assets/", "dist/", "data/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error", "no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  { ignores: ["internal/web/static/**"], languageOptions: { globals: globals.node } },
  {
    files: ["internal/web/static/**"],
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property, message: "Users' text must stay text: build elements with dom.js." }))],
    },
  },
];
