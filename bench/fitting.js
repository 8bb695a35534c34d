import { CALIBRATE } from "tcl-excel/sheet";
import { cellOf, dataPath, dataRows, faster, medianTime } from "./measure.js";
import { quantlib } from "./quantlib.js";

const DAX = "tidy/dax_2002-07-05.csv";

function daxFit(model) {
  const quotes = dataRows(DAX);
  const peer = quantlib(model, dataPath(DAX));
  const ours = cellOf(CALIBRATE(model, quotes), "ivrmse");
  if (!(ours <= 1.001 * peer.ivrmse))
    throw new Error(`${model} fits to ${ours}, but QuantLib's to ${peer.ivrmse}`);
  const errors = `; ivrmse ${ours.toFixed(5)} against ${peer.ivrmse.toFixed(5)}`;
  return faster(
    medianTime(30, () => CALIBRATE(model, quotes)),
    peer.ms,
    5,
    errors,
  );
}

export const FITTING = ["Heston", "Bates"].map((model) => ({
  name: `${model} fit, 104 DAX quotes`,
  needsData: true,
  run: () => daxFit(model),
}));
