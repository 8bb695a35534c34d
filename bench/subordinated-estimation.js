import { ESTIMATE } from "tcl-excel/sheet";
import { cellOf, dataRows, figure, medianTime } from "./measure.js";
import { inQ } from "./quantlib.js";

const [WHOLE, QUARTER] = ["from=1950-02-28; to=1996-03-25", "from=1984-10-05; to=1996-03-25"];

/** The time of an estimate in ms, and its days. */
function timed(model, window, runs) {
  const history = dataRows("raw/gspc_1950-2023_yahoo.csv");
  let block;
  const ms = medianTime(runs, () => (block = ESTIMATE(model, history, 0, window)));
  if (cellOf(block, "status") !== "converged") throw new Error(`${model}: ${cellOf(block, "status")}`);
  return { ms, days: cellOf(block, "observations") };
}

const againstQuantLib = () => inQ(timed("FNTSSV2", WHOLE, 1).ms, 60);

function growthWithDays() {
  const [whole, quarter] = [WHOLE, QUARTER].map((window) => timed("NIGSV1", window, 4));
  const [time, days] = [whole.ms / quarter.ms, whole.days / quarter.days];
  return {
    measured: `${figure(time)}× the time for ${figure(days)}× the days`,
    target: `${figure(days)}×`,
    met: time <= days,
  };
}

export const SUBORDINATED_ESTIMATION = [
  { name: "FNTSSV2 estimate, 11,592 days", needsData: true, run: againstQuantLib },
  { name: "NIGSV1 estimate, growth with days", needsData: true, run: growthWithDays },
];
