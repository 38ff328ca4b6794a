/** Defined by the script that wasm-bindgen writes for the worker. */
declare function wasm_bindgen(options: { module_or_path: Uint8Array }): Promise<unknown>;

/** Written before the service worker's text: the build's hash, and that of each of its files. */
declare const VERSION: string;
declare const FILES: Record<string, string>;

/** What the benchmark uses of HiGHS as WebAssembly. */
declare function Module(): Promise<{
  constants: Record<"callbackType" | "solutionStatus", Record<string, number>>;
  createModel(source: { format: string; data: Uint8Array }): {
    options: { set(options: object): void };
    info: { get(name: string): unknown };
    run(callbacks: object): void;
    getObjectiveValue(): number;
  };
}>;
