import { GREEKS, IMPLIEDVOL, PRICE } from "tcl-excel/sheet";
import { blackTimeValue } from "../lib/src/engines/closed-form/black.js";
import { figure, medianTime } from "./measure.js";
import { inAlternation, quantlib } from "./quantlib.js";

export const SPOT = 2372.81;
export const STRIKES = Array.from({ length: 143 }, (_, i) => [1900 + 5 * i]);
export const MATURITIES = [[25, 53, 88, 116, 144, 235, 270, 326, 417, 606, 970].map((days) => days / 365)];

export const heston = (run) =>
  `Heston(v0=${0.008 + run * 1e-9}, kappa=6.2669, theta=0.0304, sigma=1.4782, rho=-0.7217)`;

function surface() {
  const timeRound = (round) =>
    medianTime(400, (run) => PRICE(heston(400 * round + run), SPOT, STRIKES, MATURITIES));
  return inAlternation(timeRound, ["surface"], 50);
}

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

/** Each call has a strike of its own, and `maturityOf` says whether it has a maturity of its own too. */
function separateCalls(maturityOf) {
  const ms = medianTime(10, (run) => {
    const model = heston(run);
    for (let i = 0; i < 10_000; i++) PRICE(model, SPOT, 1900 + 0.071 * i, maturityOf(i));
  });
  const peer = quantlib("surface");
  const [ours, theirs] = [ms / 10, (1000 * peer.ms) / peer.options];
  return {
    measured: `${figure(ours)} µs against ${figure(theirs)} µs an option`,
    target: "no slower",
    met: ours <= theirs,
  };
}

/** Out-of-the-money prices up to four deviations out, one column a vol. The prices are Black's, not the engine's. */
function impliedVols() {
  const vols = Array.from({ length: 100 }, (_, j) => 0.05 + j / 100);
  const strikes = Array.from({ length: 1000 }, (_, i) => vols.map((vol) => 100 * Math.exp((vol * i) / 250)));
  const prices = strikes.map((row) =>
    row.map((strike, j) => 100 * blackTimeValue(Math.log(strike / 100), vols[j])),
  );
  const worst = IMPLIEDVOL(prices, 100, strikes, 1).reduce(
    (most, row) => Math.max(most, ...row.map((vol, j) => Math.abs(vol / vols[j] - 1))),
    0,
  );
  const each = medianTime(20, () => IMPLIEDVOL(prices, 100, strikes, 1)) / 100;
  return {
    measured: `${figure(each)} µs each; worst relative error ${worst.toExponential(0)}`,
    target: "1 µs, 1e-12",
    met: each <= 1 && worst <= 1e-12,
  };
}

export const PRICING = [
  {
    name: "Heston surface, 1,573 options",
    run: surface,
  },
  {
    name: "10,000 one-option calls, on 11 maturities",
    run: () => separateCalls((i) => MATURITIES[0][i % 11]),
  },
  {
    name: "10,000 one-option calls, no maturity twice",
    run: () => separateCalls((i) => MATURITIES[0][i % 11] + i * 1e-7),
  },
  { name: "Implied vols of 100,000 prices", run: impliedVols },
  { name: "100 × 100 prices with five Greeks", run: greeksGrid },
];
