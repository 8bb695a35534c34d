// Compiles kernels/ into the source, so that the library needs no loader. With --check, it fails if that is out of date.

import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const TARGET = "src/math/kernels/compiled.ts";
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", "kernels.wasm"];
/** It warns of any exported function that takes a vector, though only those of index.ts leave the module. */
const QUIET = ["--disableWarning", "112"];
/** Helpers up to this many operations are written into their callers, as not every browser does that itself. */
const LARGEST_INLINED = 400;

binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
let bytes;
const { error } = await asc.main(["kernels/index.ts", ...FLAGS, ...QUIET], {
  stderr: process.stderr,
  writeFile: (_, contents) => (bytes = contents),
});
if (error) process.exit(1);

const text = `// Made by \`npm run kernels\` from kernels/. Do not edit.
export const COMPILED = "${Buffer.from(bytes).toString("base64")}";
`;
if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, "utf8") !== text) {
  console.error(`${TARGET} is out of date. Run npm run kernels.`);
  process.exit(1);
}
