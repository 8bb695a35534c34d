import { PRICE } from "tcl-excel/sheet";

/** PRICE's spot, strikes and maturities. */
export const MILLION_CELLS = [
  [[100]],
  Array.from({ length: 1000 }, (_, i) => [60 + i / 12]),
  [Array.from({ length: 1000 }, (_, i) => (i + 10) / 365)],
];

/** A synthetic chain of 30 expiries, from a model with jumps, so that Heston has to work for its fit. */
export function largeChain(rows) {
  const model = "Bates(v0=0.03, kappa=2, theta=0.05, sigma=0.6, rho=-0.7, lambda=0.3, muJ=-0.1, sigmaJ=0.15)";
  const strikes = Array.from({ length: rows / 30 }, (_, i) => [3200 + (45_000 * i) / rows]);
  const maturities = Array.from({ length: 30 }, (_, i) => (i + 2) / 15);
  const types = strikes.map(([strike]) => [strike < 4000 ? "put" : "call"]);
  const quotes = PRICE(model, 4000, strikes, [maturities], 0, 0, types).flatMap((prices, i) =>
    prices.map((price, j) => [maturities[j], strikes[i][0], types[i][0], 4000, 0.99 * price, 1.01 * price]),
  );
  return [["maturity", "strike", "type", "forward", "bid", "ask"], ...quotes];
}
