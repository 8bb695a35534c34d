import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ROOT } from "./npm.js";

/** Where the add-in is built. TCL_DIST moves it, so that two builds can run at once. */
export const DIST = resolve(fileURLToPath(ROOT), process.env.TCL_DIST || "dist");
