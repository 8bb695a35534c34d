/** Fitting inside the spread, on the raw SPX chain of 14 September 2023. */
import { CALIBRATE, MODEL, PRICE } from "tcl-excel/sheet";
import { alone, withinMemory } from "./memory.js";
import { cellOf, dataRows, figure, medianTime } from "./measure.js";
import { inQ } from "./quantlib.js";

const CHAIN = "raw/spx_2023-09-14_cboe.csv";
const STRIKES = Array.from({ length: 143 }, (_, i) => [3600 + 10 * i]);
const MATURITIES = [[25, 53, 88, 116, 144, 235, 270, 326, 417, 606, 970].map((days) => days / 365)];

const fitOf = (model, rows) => CALIBRATE(model, rows, null, null, null, "screen=on");

function fit() {
  const rows = dataRows(CHAIN);
  return inQ(
    medianTime(4, () => fitOf("JH-SMILE", rows)),
    10,
  );
}

function surface() {
  const rows = dataRows(CHAIN);
  const [smile, term] = ["JH-SMILE", "JH-TERM"].map((name) => {
    const block = fitOf(name, rows);
    // Each run has a model of its own, so that nothing is kept from the last.
    const models = Array.from({ length: 200 }, (_, run) =>
      MODEL(block, "v0", cellOf(block, "v0") + run * 1e-9),
    );
    return medianTime(models.length, (run) => PRICE(models[run], 4505, STRIKES, MATURITIES));
  });
  return {
    measured: `${figure(smile)} ms against ${figure(term)} ms: ${figure(smile / term)}×`,
    target: "at most 3×",
    met: smile <= 3 * term,
  };
}

export const SMILE = [
  { name: "JH-SMILE fit, 5,547 quotes of a raw chain", run: fit },
  {
    name: "The same fit's memory",
    run: () =>
      withinMemory(
        alone(`dataRows("${CHAIN}")`, 'CALIBRATE("JH-SMILE", input, null, null, null, "screen=on")'),
        400,
      ),
  },
  { name: "A surface under JH-SMILE, against JH-TERM", run: surface },
].map((row) => ({ ...row, needsData: true }));
