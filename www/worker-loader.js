// Starts the worker. Trunk does not hash a worker's file names, so the build's name, which the page
// puts in this script's address, is passed on to keep caches from serving another build's files.

importScripts(`./worker.js${location.search}`);

// A failed start is only a rejected promise, which the page would never hear of.
wasm_bindgen({ module_or_path: `./worker_bg.wasm${location.search}` }).catch(reportError);
