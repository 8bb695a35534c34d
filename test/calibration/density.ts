import { DENSITY, IMPLIEDVOL } from "../../src/sheet/index.js";

/** A model's density at `count` points, 25 to a deviation, of which `below` are under the forward. */
export function densityAround(model, maturity, count, below) {
  const deviation = (IMPLIEDVOL(model, 1, 1, maturity)[0][0] as number) * Math.sqrt(maturity);
  const points = Array.from({ length: count }, (_, i) => [((i - below) / 25) * deviation]);
  return DENSITY(model, points, maturity).flat() as number[];
}

export const peaksIn = (density) =>
  density.filter((value, i) => value > density[i - 1] && value > density[i + 1]);
