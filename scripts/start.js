// `npm start` opens the add-in in Excel, or shows the sample where there is none. `--serve` only serves it.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { logErrorMessage } from "office-addin-cli";
import { npm } from "./npm.js";

function hasExcel() {
  if (process.platform === "win32")
    return spawnSync("reg", ["query", "HKCR\\Excel.Application"]).status === 0;
  const folders = process.platform === "darwin" ? ["", homedir()] : [];
  return folders.some((folder) => existsSync(`${folder}/Applications/Microsoft Excel.app`));
}

try {
  if (process.argv.includes("--serve")) {
    const { serve } = await import("./sideload/index.js");
    await serve();
  } else if (hasExcel()) {
    const { serve, sideload } = await import("./sideload/index.js");
    await serve();
    await sideload();
  } else {
    npm("run --silent build:lib");
    await import("./sample.js");
  }
} catch (error) {
  logErrorMessage(error);
  process.exit(1);
}
