// Writes a large project as JSON, which would stall the page. A blob is stored without a copy.

addEventListener("message", ({ data }) => postMessage(new Blob([JSON.stringify(data)])));
