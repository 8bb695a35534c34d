/**
 * The time values of a whole surface of calls and puts, per unit of forward, each with its error. A time value is
 * the price of whichever of the call and the put is out of the money.
 *
 * With K the model's cumulant function and k = ln(strike/forward), let
 *
 *     I = (1/π)∫₀^∞ Re[exp(K(z) + (1 − z)k)/(z(z − 1))] du    along z = line + iu.
 *
 * The call is 1 + I on the line ½ (Lewis 2001) and I on a line above 1, and the put is I on a line below 0.
 *
 * 1. `expand` turns the part that does not depend on the strike, exp(K(z))/(z(z − 1)), into piecewise polynomials.
 * 2. `integrate` integrates those against each strike's e^{−iuk}, which leaves a factor e^{(1 − line)k}.
 * 3. Every option is priced on the line ½ first. One whose value is lost in its error is priced again on a wing line.
 *
 * results.ts then turns each value and its error into a price, a vol or a refusal.
 */
import { exp } from "../../math/special/elementary.js";
import { zeros } from "../../math/zeros.js";
import type { Transform } from "../../models/transform.js";
import type { Expansion, Integrand } from "./expansion/contour.js";
import { type Bump, derivativesOf } from "./expansion/derivative.js";
import { expand, TENORS_AT_ONCE } from "./expansion/expansion.js";
import { integrate, integrationError } from "./expansion/integrate.js";
import { CENTRAL_LINE, vanillaKernel } from "./expansion/nodes.js";
import { type Strikes, strikesOf } from "./expansion/segment.js";
import { segmentMemoryFor } from "./expansion/segment-memory.js";
import { type Layout, strikesAt } from "./layout.js";
import { groupByWingLine, type WingLine } from "./wing-lines.js";

export interface Accuracy {
  /** The error allowed on each segment, per unit of forward. */
  readonly tolerance: number;
  /** An option whose error is over this share of its time value is priced again, on a line of its own. */
  readonly relative: number;
  /** A time value whose logarithm is surely under this counts as 0. */
  readonly logNegligible: number;
}

/** The tolerance lets fifty segments share the promised error, and e^−745 is the least double. */
export const PRICING_ACCURACY: Accuracy = { tolerance: 2e-11, relative: 1e-4, logNegligible: -745 };

/** The promise: a price whose error may be larger than this share of the forward is not given. */
export const PROMISED_ERROR = 1e-9;

/** A price is not given if stopping at the minimum of |exp K| leaves out more than this share of the forward. */
export const LARGEST_CUT_OFF = 1e-5;

/** A cut-off under this is counted as an ordinary error. */
const SMALLEST_CUT_OFF = PROMISED_ERROR / 10;

/** An error of this many segments' tolerances is half of the promise, so the option is tried on a wing line too. */
const MOST_CENTRAL_TOLERANCES = 25;

/**
 * A solver's rounding, as a share of K. On a line so far out that this exceeds the tolerance, no splitting of segments
 * could meet the tolerance.
 */
const SOLVER_ROUNDING = 2e-14;

/** Options that were priced on one expansion: `members[tenor]` are their positions. */
interface Group {
  readonly expansion: Expansion;
  readonly members: (readonly number[])[];
}

/** Making one prices every option of the layout. The results are in the layout's order. */
export class Surface {
  /** An option's time value is value·exp(logScale), give or take error·exp(logScale). */
  readonly values: number[];
  readonly errors: number[];
  readonly logScales: number[];
  /** For a transform that may regrow, what stopping at its minimum leaves out. `errors` does not count it. */
  readonly cutOffs?: number[];
  private readonly groups: Group[] = [];

  /** `differentiable` keeps the expansions, for `derivatives`. */
  constructor(
    private readonly transform: Transform,
    readonly layout: Layout,
    private readonly accuracy: Accuracy = PRICING_ACCURACY,
    private readonly differentiable: boolean = false,
  ) {
    this.values = zeros(layout.ks.length);
    this.errors = zeros(layout.ks.length);
    this.logScales = zeros(layout.ks.length);
    if (transform.mayRegrow) this.cutOffs = zeros(layout.ks.length);
    for (let first = 0; first < layout.tenors.length; first += TENORS_AT_ONCE)
      this.priceTenors(first, first + TENORS_AT_ONCE);
  }

  /** Prices the options of the layout's tenors from `first` up to, but not including, `end`. */
  private priceTenors(first: number, end: number): void {
    const tenors = this.layout.tenors.subarray(first, end);
    const members = this.layout.members.slice(first, end);
    const strikes = members.map((indices) => strikesAt(this.layout, indices));
    const expansion = this.expandOnCentralLine(tenors, strikes);
    if (this.differentiable) this.groups.push({ expansion, members });

    expansion.integrands.forEach((integrand, tenor) => {
      const inaccurate = this.priceOnCentralLine(integrand, strikes[tenor], members[tenor]);
      // Another line would stop at another minimum, and so give another price.
      if (isCutOff(integrand)) return this.noteCutOff(integrand.cutOff, members[tenor]);
      if (inaccurate.length === 0 || integrand.tail === Infinity) return;
      const repriced = this.priceWings(tenors[tenor], inaccurate);
      if (this.differentiable) members[tenor] = members[tenor].filter((index) => !repriced.has(index));
    });
  }

  private expandOnCentralLine(tenors: Float64Array, strikes: readonly Strikes[]): Expansion {
    const { start } = this.layout;
    const mayBeAskedAgain = tenors.length === 1 && start === 0 && !this.differentiable;
    return expand(this.transform, {
      line: CENTRAL_LINE,
      tenors,
      strikes,
      start,
      kernel: vanillaKernel,
      firstWidth: 0.5,
      logScale: 0,
      tolerance: this.accuracy.tolerance,
      memory: mayBeAskedAgain ? segmentMemoryFor(this.transform, tenors[0]) : undefined,
    });
  }

  /** Prices one tenor's options. Returns those whose error is too large. */
  private priceOnCentralLine(integrand: Integrand, strikes: Strikes, indices: readonly number[]): number[] {
    const { values, errors, accuracy } = this;
    const integrals = integralsOf(integrand, strikes);
    const error = integrationError(integrand, strikes) + (isCutOff(integrand) ? 0 : integrand.cutOff);
    const inaccurate: number[] = [];
    for (let i = 0; i < indices.length; i++) {
      const index = indices[i];
      const scale = exp(strikes.ks[i] / 2);
      // The call is 1 + I and, by parity, the put is e^k + I. The time value is the lesser.
      values[index] = Math.min(scale * scale, 1) + scale * integrals[i];
      errors[index] = scale * error;
      const isLost = errors[index] > accuracy.relative * Math.abs(values[index]);
      if (isLost || errors[index] > MOST_CENTRAL_TOLERANCES * accuracy.tolerance) inaccurate.push(index);
    }
    return inaccurate;
  }

  private noteCutOff(cutOff: number, indices: readonly number[]): void {
    for (const index of indices) {
      this.cutOffs![index] = cutOff * exp(this.layout.ks[index] / 2);
      if (this.cutOffs![index] > LARGEST_CUT_OFF) this.errors[index] = Infinity;
    }
  }

  /** Prices these options again, on lines near their saddle points. Returns those whose price was replaced. */
  private priceWings(tenor: number, inaccurate: readonly number[]): Set<number> {
    const { ks, start } = this.layout;
    const repriced = new Set<number>();
    for (const [wing, indices] of groupByWingLine(this.transform, tenor, start, ks, inaccurate)) {
      const toIntegrate: number[] = [];
      for (const index of indices) {
        // Chernoff's bound: the payoff is under exp(line·X + (1 − line)k), whose mean is known.
        const isNegligible = wing.cumulant + (1 - wing.line) * ks[index] < this.accuracy.logNegligible;
        if (!isNegligible) {
          toIntegrate.push(index);
        } else if (!this.contradictsCentralPrice(index, 0, 0)) {
          this.values[index] = this.errors[index] = 0;
          repriced.add(index);
        }
      }
      if (toIntegrate.length === 0) continue;
      for (const index of this.priceOnWingLine(wing, tenor, toIntegrate)) repriced.add(index);
    }
    return repriced;
  }

  /** Keeps each new price whose error is less than the central line's, and returns those options. */
  private priceOnWingLine({ line, cumulant }: WingLine, tenor: number, indices: number[]): number[] {
    const strikes = strikesOf(indices.map((index) => this.layout.ks[index]));
    const distanceToPole = Math.abs(line - 0.5) - 0.5;
    const expansion = expand(this.transform, {
      line,
      tenors: Float64Array.of(tenor),
      strikes: [strikes],
      start: this.layout.start,
      kernel: vanillaKernel,
      // The edge of the model's strip may be much nearer than the pole.
      firstWidth: distanceToPole / 8,
      logScale: cumulant,
      // The kernel's integral shrinks as the line moves out, and the tolerance with it.
      tolerance:
        Math.max(this.accuracy.tolerance, SOLVER_ROUNDING * Math.abs(cumulant)) / (1 + distanceToPole),
    });
    const [integrand] = expansion.integrands;
    const integrals = integralsOf(integrand, strikes);
    const error = integrationError(integrand, strikes) + integrand.cutOff;

    const improved = indices.filter((index, i) => {
      const logScale = cumulant + (1 - line) * strikes.ks[i];
      const scale = Math.exp(logScale);
      if (!(error * scale < this.errors[index])) return false;
      if (this.contradictsCentralPrice(index, integrals[i] * scale, error * scale)) return false;
      this.values[index] = integrals[i];
      this.errors[index] = error;
      this.logScales[index] = logScale;
      return true;
    });
    if (this.differentiable) this.groups.push({ expansion, members: [improved] });
    return improved;
  }

  /** A transform that regrows is not that of a distribution, so a wing line may only refine the central price. */
  private contradictsCentralPrice(index: number, value: number, error: number): boolean {
    return !!this.transform.mayRegrow && Math.abs(value - this.values[index]) > error + this.errors[index];
  }

  /** For each bump, the derivative of each entry of `values`, with its log-scale and the nodes held fixed. */
  derivatives(bumps: readonly Bump[]): number[][] {
    const { ks } = this.layout;
    const sums = bumps.map(() => zeros(ks.length));
    for (const { expansion, members } of this.groups) {
      const series = derivativesOf(expansion, bumps);
      members.forEach((indices, tenor) => {
        const own = strikesAt(this.layout, indices).ks;
        const integrals = integrate(
          expansion.integrands[tenor],
          series.map((byTenor) => byTenor[tenor]),
          own,
        );
        for (let i = 0; i < indices.length; i++) {
          const scale = expansion.contour.line === CENTRAL_LINE ? exp(own[i] / 2) : 1;
          for (let j = 0; j < sums.length; j++) sums[j][indices[i]] = scale * integrals[j][i];
        }
      });
    }
    return sums;
  }
}

function isCutOff({ cutOff }: Integrand): boolean {
  return cutOff > SMALLEST_CUT_OFF;
}

function integralsOf(integrand: Integrand, { ks }: Strikes): number[] {
  return integrate(integrand, [integrand.segments.map((segment) => segment.coefficients)], ks)[0];
}
