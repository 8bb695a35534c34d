import { npm } from "../../scripts/npm.js";
import { browserChoice } from "./browser.js";

/** These tests run what ships, so they build it first. Several projects ask, and one build serves them all. */
export async function setup() {
  if (globalThis.isBuilt) return;
  globalThis.isBuilt = true;
  npm("run --silent build");
  // The packaged browser is unpacked on first use, and a test must not launch it while another is writing it.
  // Where there is no browser, the tests that need one say so.
  await browserChoice().catch(() => undefined);
}
