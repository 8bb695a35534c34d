/** The loops of kernels/, which run as WebAssembly. They take only arrays that are in its memory: see `workspace`. */
import { onFirstUse } from "../../common/cache.js";
import { noAnswer } from "../../common/errors.js";
import { COMPILED } from "./compiled.js";

type Kernel = (...addressesAndSizes: number[]) => void;

interface Kernels extends Record<"multiply" | "mix" | "analyse" | "synthesise", Kernel> {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
}

// Browsers and Node all have these, but the language's own types do not.
declare const atob: (base64: string) => string;
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

const PAGE_BYTES = 2 ** 16;
/** In numbers. Each array starts on a line of the processor's cache. */
const ALIGNMENT = 8;

const kernels = onFirstUse((): Kernels => {
  try {
    const bytes = Uint8Array.from(atob(COMPILED), (byte) => byte.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  } catch {
    throw noAnswer(
      "This contract needs WebAssembly with SIMD, which is missing or turned off here. On a Mac, update Safari to 16.4 or later. Or use TCL.EXOTIC with method=simulation.",
    );
  }
});

/** Arrays of these lengths, which hold leftovers. There is one workspace, so they are valid only until the next call. */
export function workspace(...lengths: number[]): Float64Array[] {
  const { memory } = kernels();
  const starts = [0];
  for (const length of lengths) starts.push(starts.at(-1)! + 8 * ALIGNMENT * Math.ceil(length / ALIGNMENT));
  const lacking = starts.at(-1)! - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return lengths.map((length, i) => new Float64Array(memory.buffer, starts[i], length));
}

/** Calls a kernel, whose file says what it takes. Complex numbers are stored as neighbouring pairs. */
export function run(name: Exclude<keyof Kernels, "memory">, ...args: (Float64Array | number)[]): void {
  kernels()[name](...args.map((arg) => (typeof arg === "number" ? arg : arg.byteOffset)));
}
