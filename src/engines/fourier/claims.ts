/**
 * Every European option is forwards and cash plus one of three claims: the covered call min(S, K), the digital that
 * pays 1 above the strike, and the asset claim that pays S below it. Each is a kernel for `invert`.
 */
import type { Figure } from "../../common/errors.js";
import type { Decomposition, Option } from "../../instruments/option.js";
import type { Complex } from "../../math/complex/complex.js";
import type { Transform } from "../../models/transform.js";
import { type Integrals, invert } from "./inversion.js";
import { layOutOptions } from "./layout.js";
import { negativeDensity, negativeVariance, notToTolerance } from "./results.js";
import { LARGEST_CUT_OFF, PROMISED_ERROR } from "./surface.js";

export interface Claim {
  /** The claim is worth J[kernel], times the strike if it `scalesWithStrike`. */
  kernel(z: Complex): Complex;
  /** The kernel behaves like u^growth at high frequencies. */
  readonly growth: number;
  readonly scalesWithStrike: boolean;
}

export const CLAIMS: Readonly<Record<Decomposition["claim"], Claim>> = {
  covered: { kernel: (z) => z.times(z.subtractedFrom(1)).inverse(), growth: -2, scalesWithStrike: true },
  digital: { kernel: (z) => z.inverse(), growth: -1, scalesWithStrike: false },
  asset: { kernel: (z) => z.subtractedFrom(1).inverse(), growth: -1, scalesWithStrike: true },
};

/**
 * The integral times `scale`, or the reason why it cannot be given. It must lie between 0 and `ceiling`, and is moved
 * onto one of those bounds only if it is within its own error of it.
 */
export function checked(
  { values, errors, cutOffs }: Integrals,
  index: number,
  scale: number,
  ceiling: number,
  tolerance: number = PROMISED_ERROR,
): Figure {
  const [value, error, cutOff] = [
    scale * values[index],
    Math.abs(scale) * errors[index],
    Math.abs(scale) * cutOffs[index],
  ];
  if (cutOff > Math.max(LARGEST_CUT_OFF, tolerance)) return negativeVariance(cutOff, "a value here");
  if (!(error <= tolerance) || Number.isNaN(value)) return notToTolerance();
  if (value < -tolerance - cutOff || value > ceiling + tolerance + cutOff) return negativeDensity();
  return value <= error ? 0 : value >= ceiling - error ? ceiling : value;
}

/** The undiscounted digital or asset claim of each option. All share one start, and none has expired. */
export function claimValues(
  transform: Transform,
  options: readonly Option[],
  name: "digital" | "asset",
): Figure[] {
  const { kernel, growth, scalesWithStrike } = CLAIMS[name];
  const [integrals] = invert(transform, layOutOptions(options), {
    kernels: [{ at: kernel }],
    growth,
    scalesWithStrike,
  });
  return options.map(({ strike, forward }, i) => {
    const share = checked(integrals, i, scalesWithStrike ? strike / forward : 1, 1);
    return typeof share === "number" && scalesWithStrike ? share * forward : share;
  });
}
