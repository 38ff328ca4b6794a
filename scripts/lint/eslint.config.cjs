const { configs } = require("@eslint/js");

const scripts = (files, globals) => ({
  files: [files],
  languageOptions: {
    sourceType: "script",
    globals: Object.fromEntries(globals.map((name) => [name, "readonly"])),
  },
});

module.exports = [
  configs.recommended,
  scripts("www/*.js", ["importScripts", "location", "reportError", "wasm_bindgen"]),
  scripts("bench/*.js", ["addEventListener", "document", "performance", "requestAnimationFrame", "XLSX"]),
];
