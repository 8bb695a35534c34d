/**
 * The part of a step that the state does not drive: a Lévy process, or the jumps of Bates's model, or a layer. It
 * multiplies each frequency by one factor.
 */
import { Complex, ZERO } from "../../math/complex/complex.js";
import { phasor } from "../../math/complex/phasor.js";
import { run } from "../../math/kernels/kernels.js";
import { exp } from "../../math/special/elementary.js";
import type { Addition, OneState } from "../../models/transform.js";

type Law = Addition["law"];

/** A factor whose logarithm is under this is 0. Far smaller ones would be slow to multiply by. */
const LEAST_LOG = -50;
/** Amounts within this share of each other differ only by rounding. */
const ROUNDING = 1e-10;

/** The laws' exponents at the multiples of π/width, which are kept from pass to pass. */
export class Exponents {
  private readonly known = new Map<Law, Float64Array>();
  /** The model's own Lévy part, which runs on its clock. */
  readonly ownLaw: Law;

  constructor(
    { equationAt }: OneState,
    private readonly tilt: number,
    private readonly width: number,
  ) {
    this.ownLaw = { at: (z) => equationAt(z).a0 ?? ZERO };
  }

  of(law: Law, size: number): Float64Array {
    const before = this.known.get(law) ?? new Float64Array(0);
    if (before.length >= 2 * size) return before.subarray(0, 2 * size);
    const exponents = new Float64Array(2 * size);
    exponents.set(before);
    for (let k = before.length / 2; k < size; k++)
      ({ re: exponents[2 * k], im: exponents[2 * k + 1] } = law.at(
        new Complex(this.tilt, (k * Math.PI) / this.width),
      ));
    this.known.set(law, exponents);
    return exponents;
  }
}

/** What each step adds, as an amount of each law. */
export interface Additions {
  readonly laws: readonly Law[];
  readonly amounts: readonly (readonly number[])[];
}

export function additionsOver(
  { layer }: OneState,
  ownLaw: Law,
  ends: readonly number[],
  durations: readonly number[],
): Additions {
  const layers = ends.map((end, n) => layer?.(end - (ends[n - 1] ?? 0), ends[n - 1] ?? 0) ?? []);
  const laws = [...new Set(layers.flatMap((step) => step.map(({ law }) => law)))];
  const amounts = layers.map((step, n) => [
    durations[n],
    ...laws.map((law) => step.find((addition) => addition.law === law)?.amount ?? 0),
  ]);
  return { laws: [ownLaw, ...laws], amounts };
}

export const areSameAmounts = (amounts: readonly number[], others: readonly number[] = []): boolean =>
  amounts.every((amount, j) => Math.abs(amount - others[j]) <= ROUNDING * Math.abs(amount));

/** Writes exp(Σ amount × exponent) at each frequency. `table` has a row of exponents for each amount. */
export function writeFactors(amounts: Float64Array, table: Float64Array, factors: Float64Array): void {
  run("multiply", amounts, table, factors, 1, amounts.length, factors.length / 2);
  for (let at = 0; at < factors.length; at += 2) {
    const modulus = factors[at] < LEAST_LOG ? 0 : exp(factors[at]);
    phasor.turnTo(factors[at + 1]);
    factors[at] = modulus * phasor.cos;
    factors[at + 1] = modulus * phasor.sin;
  }
}
