import { IMPLIEDVOL } from "../../src/sheet/index.js";

/** A synthetic table of a model's own vols, within two standard deviations of a forward of 100. */
export function ownQuotes(model, maturities = [0.08, 0.25, 0.6, 1.5]) {
  const contracts = maturities.flatMap((maturity) =>
    [-2, -1.4, -0.9, -0.4, 0, 0.4, 0.8, 1.3].map((sd) => [
      maturity,
      100 * Math.exp(0.2 * sd * Math.sqrt(maturity)),
    ]),
  );
  const vols = IMPLIEDVOL(
    model,
    100,
    contracts.map(([, strike]) => [strike]),
    contracts.map(([maturity]) => [maturity]),
  );
  return [
    ["maturity", "strike", "forward", "iv"],
    ...contracts.map((contract, i) => [...contract, 100, vols[i][0]]),
  ];
}
