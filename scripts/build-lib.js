// Compiles the library and the command to lib/. `npx tcl-excel` runs this too, so it is quick when idle.

import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { spawnSync } from "node:child_process";

const STAMP = "lib/.built";
const SETTINGS = ["package-lock.json", "tsconfig.json", "tsconfig.lib.json"];

const tree = (folder) => [
  folder,
  ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
];
const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

if ([...SETTINGS, ...tree("src"), ...tree("cli")].some((path) => changedAt(path) >= changedAt(STAMP))) {
  rmSync("lib", { recursive: true, force: true });
  const { status } = spawnSync("tsc --project tsconfig.lib.json", { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(1);
  writeFileSync(STAMP, "");
}
