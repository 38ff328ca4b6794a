const { configs } = require("@eslint/js");
const globals = require("globals");

const scripts = (files, sourceType, known, own) => ({
  files: [files],
  languageOptions: {
    sourceType,
    globals: { ...known, ...Object.fromEntries(own.map((name) => [name, "readonly"])) },
  },
});

module.exports = [
  configs.recommended,
  scripts("www/start.js", "module", globals.browser, []),
  scripts("www/service-worker.js", "script", globals.serviceworker, ["FILES", "VERSION"]),
  scripts("www/json-worker.js", "script", globals.worker, []),
  scripts("www/worker-loader.js", "script", globals.worker, ["wasm_bindgen"]),
  scripts("bench/*.js", "script", globals.browser, ["XLSX"]),
  scripts("bench/highs_worker.js", "script", globals.worker, ["Module"]),
];
