import { npm } from "../../scripts/npm.js";

/** These tests run what ships, so they build it first. */
export function setup() {
  npm("run --silent build");
}
