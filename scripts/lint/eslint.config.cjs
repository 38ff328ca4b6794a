const { configs } = require("@eslint/js");

const workerGlobals = ["importScripts", "location", "reportError", "wasm_bindgen"];

module.exports = [
  configs.recommended,
  {
    files: ["www/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: Object.fromEntries(workerGlobals.map((name) => [name, "readonly"])),
    },
  },
];
