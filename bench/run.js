/** `npm run bench [-- pattern]`: our times beside QuantLib's, through tcl-excel/sheet with default options. */
import { cpus } from "node:os";
import { ADD_IN } from "./add-in.js";
import { AMERICAN_PRICING } from "./american-pricing.js";
import { FITTED_EXOTICS } from "./fitted-exotics.js";
import { FITTING } from "./fitting.js";
import { GARCH_ESTIMATION } from "./garch-estimation.js";
import { INDUCTION } from "./induction.js";
import { hasData } from "./measure.js";
import { MEMORY } from "./memory.js";
import { PANE } from "./pane.js";
import { PRICING } from "./pricing.js";
import { forgetPeerTimes, quantlib, QUANTLIB_MISSING } from "./quantlib.js";
import { READING } from "./reading.js";
import { SCENARIOS } from "./scenarios.js";
import { SIMULATION } from "./simulation.js";
import { SMILE } from "./smile.js";
import { SUBORDINATED_ESTIMATION } from "./subordinated-estimation.js";

if (QUANTLIB_MISSING) {
  console.error(QUANTLIB_MISSING);
  process.exit(1);
}

const pattern = new RegExp(process.argv[2] ?? "", "i");
console.log(`Node ${process.version}, QuantLib ${quantlib("surface").quantlib}, ${cpus()[0].model}\n`);
console.log("| Work | Measured | Target | Result |\n| --- | --- | --- | --- |");
for (const { name, needsData, run } of [
  ...PRICING,
  ...SCENARIOS,
  ...AMERICAN_PRICING,
  ...INDUCTION,
  ...SIMULATION,
  ...FITTED_EXOTICS,
  ...READING,
  ...FITTING,
  ...SMILE,
  ...GARCH_ESTIMATION,
  ...SUBORDINATED_ESTIMATION,
  ...MEMORY,
  ...ADD_IN,
  ...PANE,
].filter(({ name }) => pattern.test(name))) {
  if (needsData && !hasData) {
    console.log(`| ${name} | the vendors' market data is not at ../shared/data | | skipped |`);
    continue;
  }
  forgetPeerTimes();
  const { measured, target, met } = await run();
  console.log(`| ${name} | ${measured} | ${target} | ${met ? "met" : "MISSED"} |`);
}
