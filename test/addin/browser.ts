import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const ON_PATH = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const ON_MAC = ["Google Chrome", "Microsoft Edge", "Chromium"];
const ON_WINDOWS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

/** No name resolves, so neither a page nor the browser can reach beyond this machine. */
const OFFLINE = [
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--no-proxy-server",
  "--disable-quic",
];

function installedBrowser() {
  const { PATH = "", PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": PROGRAMFILES_X86 } = process.env;
  const within = (folders, names) =>
    folders.filter(Boolean).flatMap((folder) => names.map((name) => join(folder, name)));
  return [
    ...within(PATH.split(delimiter), ON_PATH),
    ...within([PROGRAMFILES, PROGRAMFILES_X86, LOCALAPPDATA], ON_WINDOWS),
    ...ON_MAC.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  ].find((path) => existsSync(path));
}

/** The Chromium in an npm package, with the libraries and fonts that a bare Linux lacks. */
async function packagedBrowser() {
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error("Install Chrome, Edge or Chromium, or set TCL_BROWSER to its path.");
  }
  const { default: packaged } = await import("@sparticuz/chromium");
  const home = new URL("../../node_modules/@sparticuz/chromium/", import.meta.url);
  const { inflate } = await import(new URL("build/esm/lambdafs.js", home).href);
  const libraries = await inflate(fileURLToPath(new URL("bin/al2023.tar.br", home)));
  return {
    executablePath: await packaged.executablePath(),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: join(libraries, "lib"),
      FONTCONFIG_PATH: join(tmpdir(), "fonts"),
    },
  };
}

/** TCL_BROWSER may give a browser's path, or "packaged" to pass over those installed. */
export async function browserChoice() {
  const choice = process.env.TCL_BROWSER || installedBrowser() || "packaged";
  return choice === "packaged" ? packagedBrowser() : { executablePath: choice };
}

export async function launchBrowser() {
  return chromium.launch({ ...(await browserChoice()), args: OFFLINE });
}
