/** Which law of the day's shock a model and a choice of filter use. */
import { badInput } from "../../../common/errors.js";
import { seededRandom } from "../../../math/random/random.js";
import type { GarchType } from "../../../models/garch/dynamics.js";
import type { JumpType } from "../../../models/garch/jumps.js";
import { scaledStrip } from "../../../models/levy/exponent.js";
import type { Values } from "../../../models/parameter.js";
import type { FilterSettings } from "../../estimator.js";
import { fourierShock } from "./fourier-shock.js";
import { traitsOf } from "./jump-traits.js";
import { DEFAULT_PARTICLES } from "./particles.js";
import { NORMAL_SHOCK, type ShockLaw } from "./shock.js";

/** Gives the shock's law for a model's values. `deviation` is a typical √h, which scales the Fourier inversion. */
export type ShockLaws = (values: Values, deviation: number) => ShockLaw;

function exactShock(law: JumpType, values: Values, deviation: number): ShockLaw {
  const { eta } = values;
  if (eta === 0) return NORMAL_SHOCK;
  const { series, continuedExponent } = traitsOf(law);
  if (series) return series(values);
  const { at, strip } = law.exponent(values);
  const xi = continuedExponent?.(values) ?? at;
  return fourierShock({ at: (z) => xi(z.times(eta)), strip: scaledStrip(strip, eta) }, deviation);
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
  const sampler = jumps && traitsOf(jumps.law).sampler;
  if (sampler) return sampler(particles ?? DEFAULT_PARTICLES, seededRandom(seed));
  throw badInput(
    `options: filter=particle is for MJ and NIG jumps, which ${name} does not have. Use filter=exact.`,
  );
}
