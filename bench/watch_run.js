// Watches the page from the next click, which is that on Solve, until the last plan is drawn.
/* exported watchedRun */

/** Views arrive one by one, and the project is saved after them. */
const AFTERMATH = 1500;

/**
 * The seconds until the first plan and until the end, the cost, and the longest stall in milliseconds.
 * @type {Promise<[number | null, number, number | null, number]>}
 */
const watchedRun = new Promise((finish) => {
  /** @type {(name: string) => DOMStringMap | undefined} */
  const dataOf = (name) => /** @type {HTMLElement?} */ (document.querySelector(`[data-testid=${name}]`))?.dataset;
  const watch = () => {
    const started = performance.now();
    let [last, longest, lastBusy, lastSolving] = [started, 0, started, started];
    let firstPlan = /** @type {number?} */ (null);
    const frame = () => {
      const now = performance.now();
      const cost = dataOf("cost")?.value;
      [last, longest] = [now, Math.max(longest, now - last)];
      if (cost) firstPlan ??= (now - started) / 1e3;
      if (dataOf("status")?.state === "solving") lastBusy = lastSolving = now;
      if (document.querySelector(".plan[aria-busy=true]")) lastBusy = now;
      if (now < lastBusy + AFTERMATH) requestAnimationFrame(frame);
      else finish([firstPlan, (lastSolving - started) / 1e3, cost ? Number(cost) : null, longest]);
    };
    requestAnimationFrame(frame);
  };
  addEventListener("click", watch, { capture: true, once: true });
});
