import { ESTIMATE } from "tcl-excel/sheet";
import { cellOf, dataRows, figure, medianTime } from "./measure.js";
import { inQ } from "./quantlib.js";

const HISTORY = "raw/gspc_1950-2023_yahoo.csv";
const PAPERS_SAMPLE = "from=1985-01-01; to=2005-12-31";

/** The time includes reading all 18,618 rows. */
function againstQuantlib(model, runs, maximum, budget) {
  const history = dataRows(HISTORY);
  const estimate = () => ESTIMATE(model, history, 0.05, PAPERS_SAMPLE);
  const loglik = cellOf(estimate(), "loglik");
  if (!(loglik > maximum - 1.5)) throw new Error(`${model} reaches ${loglik}, but the maximum is ${maximum}`);
  return inQ(medianTime(runs, estimate), budget);
}

/** The same returns four times over have nearly the same maximum, so the climbs are alike. */
function growth() {
  const closes = dataRows(HISTORY).slice(-2501);
  const column = dataRows(HISTORY)[0].indexOf("Close");
  const returns = closes.slice(1).map((row, day) => Math.log(row[column] / closes[day][column]));
  const [short, long] = [1, 4].map((copies) => {
    const days = Array.from({ length: copies }, () => returns).flat();
    const history = [["date", "log return"], ...days.map((value, day) => [30_000 + day, value])];
    return medianTime(4, () => ESTIMATE("NIG-LGARCH3", history));
  });
  return {
    measured: `${figure(long)} ms against ${figure(short)} ms: ${figure(long / short)}×`,
    target: "under 6×",
    met: long / short < 6,
  };
}

export const GARCH_ESTIMATION = [
  { name: "HN estimate, 5,299 days", run: () => againstQuantlib("HN", 12, 17357.2, 1) },
  { name: "NIG-LGARCH3 estimate, 5,299 days", run: () => againstQuantlib("NIG-LGARCH3", 4, 17533.6, 20) },
  { name: "NIG-LGARCH3 estimate, 10,000 days against 2,500", run: growth },
].map((row) => ({ ...row, needsData: true }));
