import { FlatCurves, parseModel, valueExotic } from "tcl-excel";
import { faster, figure, medianTime } from "./measure.js";
import { inQ, runPeer } from "./quantlib.js";

const MARKET = new FlatCurves(100, 0.05, 0.01);
const PUT = { type: "put", strike: 100, maturity: 1 };

/** The weekly Bermudan's value, from test/reference/paths.csv. */
const BERMUDAN = 4.377114;
/** QuantLib's counts of times, prices and variances. Its error on this grid is still above ours, which favours it. */
const QUANTLIB_GRID = ["400", "400", "200"];

const evenly = (count) => Array.from({ length: count }, (_, n) => (n + 1) / count);

function bermudan() {
  const model = parseModel("Heston(v0=0.008, kappa=6.2669, theta=0.0304, sigma=1.4782, rho=-0.7217)");
  const value = () => valueExotic(model, MARKET, { ...PUT, product: "bermudan", dates: evenly(52) });
  const peer = runPeer("quantlib_induction.py", QUANTLIB_GRID);
  const [ours, theirs] = [value(), peer].map(({ price }) => Math.abs(price - BERMUDAN));
  const result = faster(
    medianTime(10, value),
    peer.ms,
    50,
    `, with errors of ${figure(ours)} and ${figure(theirs)}`,
  );
  return { ...result, met: result.met && ours <= theirs };
}

function dailyBarrier() {
  const model = parseModel(
    "JH(v0=0.0601, kappa=0.1452, theta=1.9732, etaJ=0.5523, sigmaJ=0.2358, C=1.07, G=0.3788, M=6.8541, Y=1.5641)",
  );
  valueExotic(model, MARKET, {
    ...PUT,
    product: "barrier",
    kind: "down-out",
    barrier: 80,
    dates: evenly(252),
  });
}

export const INDUCTION = [
  { name: "A weekly Bermudan put, Heston", run: bermudan },
  { name: "A daily knock-out put, JH", needsData: true, run: () => inQ(medianTime(6, dailyBarrier), 3) },
];
