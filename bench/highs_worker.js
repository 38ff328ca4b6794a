// HiGHS in a Web Worker, as a page would run it. It posts each new cost and bound.

importScripts("highs.js");

let latest = "";

/** @param {(number | undefined)[]} figures */
function report(...figures) {
  const known = figures.map((figure) => (Number.isFinite(figure) ? figure : null));
  if (latest !== String(known)) postMessage(known);
  latest = String(known);
}

/** @param {{data: {mip_primal_bound?: number, mip_dual_bound?: number}}} event */
function hear({ data }) {
  report(data.mip_primal_bound, data.mip_dual_bound);
}

async function serve() {
  const highs = await Module();
  const data = new Uint8Array(await (await fetch("model.mps")).arrayBuffer());
  onmessage = ({ data: options }) => {
    const { callbackType, solutionStatus } = highs.constants;
    const model = highs.createModel({ format: "mps", data });
    model.options.set({ output_flag: false, ...options });
    model.run({ [callbackType.mipImprovingSolution]: hear, [callbackType.mipInterrupt]: hear });
    const hasPlan = model.info.get("primal_solution_status") === solutionStatus.feasible;
    report(hasPlan ? model.getObjectiveValue() : undefined, Number(model.info.get("mip_dual_bound")));
    postMessage("ended");
  };
  postMessage("loaded");
}

serve().catch(reportError);
