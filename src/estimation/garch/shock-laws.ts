/** Which law of the day's shock a model and a choice of filter use. */
import { badInput } from "../../common/errors.js";
import type { GarchType } from "../../models/garch/dynamics.js";
import type { JumpType } from "../../models/garch/jumps.js";
import type { Values } from "../../models/parameter.js";
import type { FilterSettings } from "../estimator.js";
import { continuedMeixner, fourierShock } from "./fourier-shock.js";
import { DEFAULT_PARTICLES, particleShocks } from "./particles.js";
import { NORMAL_SHOCK, poissonShock, type ShockLaw } from "./shock.js";

/** `deviation` is a typical √h. */
export type ShockLaws = (values: Values, deviation: number) => ShockLaw;

function exactShock(law: JumpType, values: Values, deviation: number): ShockLaw {
  const { eta } = values;
  if (eta === 0) return NORMAL_SHOCK;
  if (law.name === "PJ" || law.name === "MJ")
    return poissonShock(eta * values.theta, eta * (values.delta ?? 0));
  const { at, strip = [-Infinity, Infinity] } = law.exponent(values);
  const xi = law.name === "Meixner" ? continuedMeixner(values.alpha, values.beta) : at;
  const ends = strip.map((end) => end / eta);
  return fourierShock(
    { at: (z) => xi(z.times(eta)), strip: [Math.min(...ends), Math.max(...ends)] },
    deviation,
  );
}

export function shockLawsOf(
  { name, jumps }: GarchType,
  { filter, particles, seed = 1 }: FilterSettings = {},
): ShockLaws {
  if (filter !== "particle") {
    if (particles !== undefined)
      throw badInput("options: particles= is for the particle filter. Add filter=particle, or remove it.");
    return (values, deviation) => (jumps ? exactShock(jumps.law, values, deviation) : NORMAL_SHOCK);
  }
  const laws = jumps && particleShocks(jumps.law.name, particles ?? DEFAULT_PARTICLES, seed);
  if (laws) return laws;
  throw badInput(
    `options: filter=particle is for MJ and NIG jumps, which ${name} does not have. Use filter=exact.`,
  );
}
