// Drives a solver's worker, and notes its cost and bound against time. in_chromium.py calls these.
/* exported solveWithLotwise, solveWithHighs */

/** @typedef {[seconds: number, cost: number | null, bound: number | null]} Point */

/**
 * @param {string} instance As JSON.
 * @param {object} job Its limits and its seed.
 * @returns {Promise<[Point[], string]>} With the plan, as JSON.
 */
function solveWithLotwise(instance, job) {
  const worker = new Worker("worker-loader.js");
  const files = [{ name: "case.json", bytes: new TextEncoder().encode(instance) }];
  const trace = /** @type {Point[]} */ ([]);
  let started = 0;
  return new Promise((finish, fail) => {
    worker.onerror = (event) => fail(event.message);
    worker.onmessage = ({ data: reply }) => {
      const solved = reply.Progress ?? reply.Finished;
      if (typeof reply === "string") {
        worker.postMessage({ Read: { batch: 0, files, rules: {}, aim: "Recognise" } });
      } else if (reply.Read?.Open) {
        started = performance.now();
        const usual = { changes: [], method: "auto", is_helper: false };
        worker.postMessage({ Solve: { instance: reply.Read.Open.draft, ...usual, ...job } });
      } else if (solved) {
        const { cost = null, lower_bound: bound = null } = solved.summary;
        trace.push([(performance.now() - started) / 1e3, cost, bound]);
        if (reply.Finished) finish([trace, new TextDecoder().decode(solved.json)]);
      } else {
        fail(JSON.stringify(reply));
      }
    };
  });
}

/**
 * A run that overruns, or that runs out of memory, keeps what it has reported.
 * @param {object} options
 * @param {number} mostSeconds
 * @returns {Promise<Point[]>}
 */
function solveWithHighs(options, mostSeconds) {
  const worker = new Worker("highs_worker.js");
  const trace = /** @type {Point[]} */ ([]);
  let started = 0;
  /** @type {[number | null, number | null]} */
  let figures = [null, null];
  const note = () => trace.push([(performance.now() - started) / 1e3, ...figures]);
  return new Promise((finish, fail) => {
    const end = () => note() && finish(trace);
    worker.onerror = (event) => (started ? end() : fail(event.message));
    worker.onmessage = ({ data: news }) => {
      if (news === "ended") return end();
      if (news === "loaded") {
        started = performance.now();
        setTimeout(end, 1e3 * mostSeconds);
        return worker.postMessage(options);
      }
      figures = news;
      note();
    };
  });
}
