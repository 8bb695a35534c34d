// `npm run check:package` tries the package as installed from a tarball and from git. Name one to try it alone.

import { checkInstalled, SOURCES } from "./package/check.js";

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
  if (!Object.hasOwn(SOURCES, name)) throw new Error(`Choose from ${Object.keys(SOURCES).join(" and ")}.`);
  console.log(`From ${name}, it works, and installs only ${checkInstalled(SOURCES[name]).join(", ")}.`);
}
