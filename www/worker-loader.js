// Starts the worker. Trunk does not hash a worker's file names, so the build's name, which the page
// puts in this script's address, is passed on to keep caches from serving another build's files.

importScripts(`./worker.js${location.search}`);

async function loadUnpacker() {
  const { default: start, unpack } = await import(`./unpacker.js${location.search}`);
  await start({ module_or_path: `./unpacker_bg.wasm${location.search}` });
  return unpack;
}

async function startWorker() {
  const download = fetch(`./worker_bg.bin${location.search}`).then((answer) => answer.arrayBuffer());
  const [unpack, packed] = await Promise.all([loadUnpacker(), download]);
  await wasm_bindgen({ module_or_path: unpack(new Uint8Array(packed)) });
}

// A failed start is only a rejected promise, which the page would never hear of.
startWorker().catch(reportError);
