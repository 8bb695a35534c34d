import { FlatCurves, parseModel, valueExotic } from "tcl-excel";
import { faster, figure, medianTime } from "./measure.js";
import { runPeer } from "./quantlib.js";

const HESTON = parseModel("Heston(v0=0.0175, kappa=1.5768, theta=0.0398, sigma=0.5751, rho=-0.5711)");
const DATES = Array.from({ length: 12 }, (_, i) => (30 * (i + 1)) / 365);
const ASIAN = { product: "asian", type: "call", strike: 100, maturity: DATES[11], dates: DATES };

/** An error falls like the root of the time, so each of QuantLib's times is scaled to our error. */
function hestonAsian(engines) {
  const value = () => valueExotic(HESTON, new FlatCurves(100, 0.03, 0), ASIAN);
  const { price, error } = value();
  const peer = runPeer("quantlib_asian.py");
  const [best] = engines
    .map((name) => ({ ...peer[name], ms: peer[name].ms * (peer[name].error / error) ** 2 }))
    .sort((a, b) => a.ms - b.ms);
  const remark = `; ${price.toFixed(4)} against ${best.price.toFixed(4)}, at an error of ${figure(error)}`;
  return faster(medianTime(6, value), best.ms, 10, remark);
}

export const SIMULATION = [
  {
    name: "A Heston Asian with 12 fixings, against Monte Carlo, plain or antithetic",
    run: () => hestonAsian(["plain", "antithetic"]),
  },
  {
    name: "The same Asian, against Monte Carlo with a geometric control",
    run: () => hestonAsian(["controlled"]),
  },
];
