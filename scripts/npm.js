// Runs before anything is installed, so it may import only Node's own modules.

import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

export const ROOT = new URL("../", import.meta.url);

/** Runs npm through the shell, which on Windows is the only way to reach it. */
export function npm(command, folder = ROOT) {
  execSync(`npm ${command}`, { cwd: folder, stdio: "inherit" });
}

/** Installs what a folder's lock file lists, unless all of it is there already. */
export function ensureInstalled(folder = ROOT) {
  const installed = packagesIn(new URL("node_modules/.package-lock.json", folder));
  const isCurrent = Object.entries(packagesIn(new URL("package-lock.json", folder))).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
  if (!isCurrent) npm("install --no-save --include=dev --no-audit --no-fund", folder);
}

function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}
