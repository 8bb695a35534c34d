/**
 * How the intensity hy of a Lévy GARCH model's jumps moves. The number ends the model's name.
 *
 *     1:  hy = k
 *     3:  hy = k·h
 *     4:  hy′ = wY + bY·hy + aY(ε − cY√h)² + dY·y
 *
 * Ornthanalai (2008) numbers the first two. The last is his equation 3.5, with the jump term of section
 * 3.3.3. Beside CGARCH's variance, 4 has two components too (component-intensity.ts).
 */
import {
  ANY,
  NON_NEGATIVE,
  type Parameter,
  type Reparameterisation,
  type Search,
  type Values,
  within,
} from "../parameter.js";
import { asymmetry, decayReparameterisation, type Intensity, NOTHING, persistence } from "./dynamics.js";

/**
 * A parameter in units of intensity, whose default brings this much daily `variance`. `unitVariance` is the variance
 * for each unit of intensity.
 */
export function intensityParameter(meaning: string, variance: number, unitVariance: number): Parameter {
  const value = Number((variance / unitVariance).toPrecision(2));
  return {
    meaning,
    range: NON_NEGATIVE,
    value,
    search: within({ min: 0, max: 1e6 * value, unit: value / 10 }),
  };
}

export function asJumpVariance(
  name: string,
  search: Search,
  unitVarianceOf: (values: Values) => number,
): Reparameterisation {
  return {
    replaces: name,
    label: `the jump variance that ${name} brings`,
    search,
    fromParameters: (values) => values[name] * unitVarianceOf(values),
    toParameter: (variance, values) => (variance === 0 ? 0 : variance / unitVarianceOf(values)),
  };
}

export const CONSTANT: Intensity = {
  number: 1,
  summary: "at a constant intensity",
  parameters: (unitVariance) => ({
    k: intensityParameter("intensity of the jumps, a day", 2.5e-5, unitVariance),
  }),
  reparameterisations: (unitVarianceOf) => [
    asJumpVariance("k", within({ min: 0, max: 0.02, unit: 1e-5 }), unitVarianceOf),
  ],
  level: ({ k }) => ({ ...NOTHING, constant: k }),
  riskNeutral: ({ k }, _, frequency) => ({ k: k * frequency }),
  start: (ratio, h, unitVariance) => ({ k: (ratio * h) / unitVariance }),
};

export const PROPORTIONAL: Intensity = {
  number: 3,
  isProportional: true,
  summary: "at an intensity in proportion to the variance",
  parameters: (unitVariance) => ({
    k: intensityParameter("intensity of the jumps for each unit of variance", 0.25, unitVariance),
  }),
  reparameterisations: (unitVarianceOf) => [
    asJumpVariance("k", within({ min: 0, max: 100, unit: 0.2 }), unitVarianceOf),
  ],
  level: ({ k }) => ({ ...NOTHING, perH: k }),
  riskNeutral: ({ k }, _, frequency) => ({ k: k * frequency }),
  start: (ratio, _, unitVariance) => ({ k: ratio / unitVariance }),
};

/** hy′ = wY + bY·hy + aY(ε − cY√h)² + dY·y. */
export const AUTOREGRESSIVE: Intensity = {
  number: 4,
  summary: "at an intensity with a GARCH of its own",
  parameters: (unitVariance) => ({
    wY: { ...intensityParameter("constant in the intensity", 2e-7, unitVariance), range: ANY },
    bY: persistence("weight of the last intensity", 0.95),
    aY: intensityParameter("weight of the last shock in the intensity", 5e-7, unitVariance),
    cY: asymmetry("asymmetry of the intensity's shock", 100),
    hY0: { ...intensityParameter("intensity of the coming day's jumps", 2.5e-5, unitVariance), state: true },
  }),
  reparameterisations: (unitVarianceOf) => [
    asJumpVariance("wY", within({ min: 0, max: 0.02, unit: 1e-6 }), unitVarianceOf),
    decayReparameterisation("bY"),
    asJumpVariance("aY", within({ min: 1e-13, max: 0.02, unit: 1e-7 }), unitVarianceOf),
    {
      replaces: "cY",
      label: "the intensity's leverage, which cY sets,",
      search: within({ min: -10, max: 10, unit: 0.1 }),
      fromParameters: (values) => values.cY * Math.sqrt(values.aY * unitVarianceOf(values)),
      toParameter: (leverage, values) =>
        values.aY > 0 ? leverage / Math.sqrt(values.aY * unitVarianceOf(values)) : 0,
    },
    asJumpVariance("hY0", within({ min: 0, max: 0.1, unit: 1e-5 }), unitVarianceOf),
  ],
  level: () => ({ ...NOTHING, perS: 1 }),
  factor: ({ wY, bY, aY, cY, hY0, dY }) => ({
    today: hY0,
    constant: wY,
    perH: aY * cY * cY,
    perS: bY,
    square: aY,
    cross: aY * cY,
    perJump: dY,
  }),
  riskNeutral: ({ wY, aY, cY, hY0, dY }, lambdaZ, frequency) => ({
    wY: wY * frequency,
    aY: aY * frequency,
    cY: cY + lambdaZ,
    hY0: hY0 * frequency,
    dY: dY * frequency,
  }),
  start: (ratio, h, unitVariance) => {
    const hY0 = (ratio * h) / unitVariance;
    return { wY: 0.01 * hY0, bY: 0.95, aY: 0.02 * hY0, cY: 1 / Math.sqrt(h), hY0 };
  },
};
