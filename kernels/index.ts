/**
 * The inner loops of backward induction, in AssemblyScript, which has vectors of two numbers where JavaScript has none.
 * `npm run kernels` compiles them to WebAssembly, in src/math/kernels/compiled.ts.
 */
export { analyse, synthesise } from "./cosine-series";
export { mix, multiply } from "./products";
