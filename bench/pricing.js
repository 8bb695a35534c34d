import { GREEKS, PRICE } from "tcl-excel/sheet";
import { faster, figure, medianTime } from "./measure.js";
import { quantlib } from "./quantlib.js";

const SPOT = 2372.81;
const STRIKES = Array.from({ length: 143 }, (_, i) => [1900 + 5 * i]);
const MATURITIES = [[25, 53, 88, 116, 144, 235, 270, 326, 417, 606, 970].map((days) => days / 365)];

const heston = (run) =>
  `Heston(v0=${0.008 + run * 1e-9}, kappa=6.2669, theta=0.0304, sigma=1.4782, rho=-0.7217)`;

function greeksGrid() {
  const spots = Array.from({ length: 100 }, (_, i) => [1900 + 10 * i]);
  const grid = [spots, SPOT, [Array.from({ length: 100 }, (_, i) => 0.05 + i / 50)], 0.03, 0.01];
  const alone = medianTime(60, (run) => PRICE(heston(run), ...grid));
  const both = medianTime(60, (run) =>
    GREEKS(heston(run), ...grid, null, "price, delta, gamma, vega, theta, rho"),
  );
  return {
    measured: `${figure(both)} ms against ${figure(alone)} ms for the prices: ${figure(both / alone)}×`,
    target: "at most 4×",
    met: both <= 4 * alone,
  };
}

export const PRICING = [
  {
    name: "Heston surface, 1,573 options",
    run: () =>
      faster(
        medianTime(200, (run) => PRICE(heston(run), SPOT, STRIKES, MATURITIES)),
        quantlib("surface").ms,
        15,
      ),
  },
  { name: "100 × 100 prices with five Greeks", run: greeksGrid },
];
