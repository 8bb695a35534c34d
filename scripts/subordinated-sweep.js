/**
 * `node scripts/subordinated-sweep.js [pattern [options]]`, after `npm run build:lib`: estimates the sixteen
 * subordinated models on the S&P 500 from 1950 to 1996, and scores them from then to 2019. It fails if an
 * estimate does not converge, if FILTER disagrees with it, or if a day cannot be scored.
 */
import { ESTIMATE, FILTER } from "tcl-excel/sheet";
import { cellOf, dataRows } from "../bench/measure.js";

const [pattern = ".", options = ""] = process.argv.slice(2);
const history = dataRows("raw/gspc_1950-2023_yahoo.csv");
const [FITTED, SCORED] = ["from=1950-02-28; to=1996-03-25", "from=1996-03-26; to=2019-11-06"];

const names = ["SV1", "SV2"].flatMap((clock) =>
  ["P", "VG", "NIG", "NTS"].flatMap((jumps) => [jumps + clock, `F${jumps}${clock}`]),
);

/** NaN if any cell is an error. */
function loglikOn(block, window) {
  const [, ...days] = FILTER(block, history, 0, window);
  return days.flat().every(Number.isFinite) ? days.reduce((sum, day) => sum + day.at(-1), 0) : NaN;
}

console.log("| Model | 1950–1996 | 1996–2019 | CPU seconds | Status |\n| --- | --- | --- | --- | --- |");
for (const name of names.filter((each) => new RegExp(pattern, "i").test(each))) {
  const began = process.cpuUsage();
  const block = ESTIMATE(name, history, 0, `${FITTED}; ${options}`);
  const seconds = process.cpuUsage(began).user / 1e6;
  const [loglik, status, score] = [cellOf(block, "loglik"), cellOf(block, "status"), loglikOn(block, SCORED)];
  const agrees = Math.abs(loglikOn(block, FITTED) - loglik) < 1e-6;
  if (status !== "converged" || !agrees || Number.isNaN(score)) process.exitCode = 1;
  const remark = agrees ? status : "FILTER disagrees";
  console.log(`| ${name} | ${loglik.toFixed(1)} | ${score.toFixed(1)} | ${seconds.toFixed(1)} | ${remark} |`);
}
