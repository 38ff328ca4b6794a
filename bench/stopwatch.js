// Times a page from the choice of files to the first frame in which Solve can be pressed.

/** @type {Promise<[number, number]>} That time and the longest wait for a frame, in milliseconds. */
// eslint-disable-next-line no-unused-vars -- reading.py awaits it.
const timeReading = new Promise((finish) => {
  const start = () => {
    const started = performance.now();
    let [last, longest, isReady] = [started, 0, false];
    const frame = () => {
      const now = performance.now();
      [last, longest] = [now, Math.max(longest, now - last)];
      if (isReady) return finish([now - started, longest]);
      isReady = document.querySelector("button.primary:enabled") !== null;
      requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  };
  addEventListener("change", start, { capture: true, once: true });
});
