/**
 * Greeks from the transform. Under the integral, F·∂/∂F is a factor z, F²·∂²/∂F² is z(z − 1), and a derivative
 * in time or in a parameter is that of K. So they all share the price's nodes.
 */
import { noAnswer, type TclError } from "../../../common/errors.js";
import { columnsInGroups } from "../../../common/groups.js";
import { ratesOfTheta } from "../../../curves/curves.js";
import { type OptionOnMarket, DECOMPOSITIONS, valueGiven } from "../../../instruments/option.js";
import { real } from "../../../math/complex/complex.js";
import { type Model, pricingTransformOf } from "../../../models/model.js";
import { cumulantAt, type Transform } from "../../../models/transform.js";
import { type Column, type ModelGreek as Greek, nameOfMeasure } from "../../measures.js";
import { type Claim, CLAIMS } from "../claims.js";
import { blackScholesVegas } from "../implied-vols.js";
import { type Integrals, invert, type Kernel } from "../inversion.js";
import { layOut, layOutOptions } from "../layout.js";
import { explained, priceOptions } from "../prices.js";
import { LARGEST_CUT_OFF, PROMISED_ERROR } from "../surface.js";
import { parameterStencil, secondStateStencil, stateStencil, timeStencil } from "./stencils.js";
import { derivativeWithinTolerance, valueWithinTolerance } from "./tolerances.js";
import { type VolResponse, volResponseOf, withAtTheMoney } from "./vol-response.js";

/** The error allowed on each segment: looser than for a price, as a Greek is promised fewer digits. */
const SEGMENT_ERROR = 1e-10;

/**
 * The integrals that Greeks are made of. In order, they are the claim's value, its F·∂/∂F and F²·∂²/∂F² in the forward,
 * its ∂/∂ln(time to run), its derivative in today's state, the F·∂/∂F of that, its second derivative in the state,
 * and its derivative in a named parameter.
 */
type Part =
  "value" | "slope" | "curvature" | "time" | "state" | "stateSlope" | "secondState" | `d/d${string}`;

function partsOf(greek: Greek): Part[] {
  if (typeof greek === "object") return [`d/d${greek.parameter}`];
  const parts = {
    price: ["value"],
    delta: ["slope"],
    gamma: ["curvature"],
    vega: ["state"],
    theta: ["value", "slope", "time"],
    rho: ["value", "slope"],
    vanna: ["stateSlope"],
    volga: ["state", "secondState"],
    bsvega: [],
  } as const;
  return [...parts[greek]];
}

/** A hedger's usual move in the forward, and the share of a short option's life that a day uses up. */
const [FORWARD_MOVE, TIME_MOVE] = [0.01, 0.1];

/** What a part is multiplied by to give the price's change in a typical move. */
function typicalMove(part: Part, transform: Transform, maturity: number): number {
  if (part === "slope" || part === "stateSlope") return FORWARD_MOVE;
  if (part === "time") return TIME_MOVE;
  if (part !== "curvature") return 1;
  // Gamma earns the return's variance, which for a normal return is −8·K(½).
  return Math.min(Math.abs(8 * cumulantAt(transform, real(0.5), maturity).re), 1);
}

/** The integrals behind the Greeks of options that share a kind of claim. */
interface PartIntegrals {
  readonly byPart: ReadonlyMap<Part, Integrals>;
  /** Only vega, vanna and volga need it. */
  readonly volResponse?: VolResponse;
}

function kernelOf(model: Model, { kernel }: Claim, part: Part): Kernel {
  const slope: Kernel["at"] = (z) => kernel(z).times(z);
  if (part === "value") return { at: kernel };
  if (part === "slope") return { at: slope };
  if (part === "curvature") return { at: (z) => slope(z).times(z.minus(1)) };
  if (part === "time") return { at: kernel, stencil: timeStencil(model) };
  if (part === "state") return { at: kernel, stencil: stateStencil(model) };
  if (part === "stateSlope") return { at: slope, stencil: stateStencil(model) };
  if (part === "secondState") return { at: kernel, stencil: secondStateStencil(model) };
  return { at: kernel, stencil: parameterStencil(model, part.slice("d/d".length)) };
}

/** Integrates all the parts on one set of nodes. */
function integrateParts(
  model: Model,
  transform: Transform,
  claim: Claim,
  options: readonly OptionOnMarket[],
  parts: readonly Part[],
): PartIntegrals {
  // Vega is per unit of at-the-money vol, so it needs each maturity's at-the-money call too. Where the options are
  // calls and puts themselves, those are appended to the same inversion.
  const layout = layOutOptions(options);
  const wantsVol = (parts.includes("state") || parts.includes("stateSlope")) && layout.tenors.length > 0;
  const appendsAtTheMoney = wantsVol && claim === CLAIMS.covered;
  const volParts: Part[] = ["value", "state", ...parts.filter((part) => part === "secondState").slice(0, 1)];
  const wanted = [...new Set(appendsAtTheMoney ? [...parts, ...volParts] : parts)];
  if (wanted.length === 0) return { byPart: new Map() };
  // The factor z grows like u, and z(z − 1) and the derivatives of K like u² at the most. Products of them grow
  // faster only where exp K falls faster than any power.
  const extraGrowth = wanted.every((part) => part === "value" || part === "slope") ? 1 : 2;
  const found = invert(transform, appendsAtTheMoney ? withAtTheMoney(layout) : layout, {
    kernels: wanted.map((part) => kernelOf(model, claim, part)),
    growth: claim.growth + extraGrowth,
    scalesWithStrike: claim.scalesWithStrike,
    tolerance: SEGMENT_ERROR,
  });
  const byPart = new Map(wanted.map((part, j) => [part, found[j]]));

  if (!wantsVol) return { byPart };
  const atTheMoney = appendsAtTheMoney
    ? volParts.map((part) => byPart.get(part)!)
    : invert(transform, layOut(new Float64Array(layout.tenors.length), layout.tenors), {
        kernels: volParts.map((part) => kernelOf(model, CLAIMS.covered, part)),
        growth: 0,
      });
  return { byPart, volResponse: volResponseOf(layout, atTheMoney, appendsAtTheMoney ? options.length : 0) };
}

/** Assembles Greeks from the integrals of their parts. One whose part misses its tolerance is NaN. */
class Sensitivities {
  private readonly parts = new Map<Part, Float64Array>();

  constructor(
    private readonly claim: Claim,
    private readonly options: readonly OptionOnMarket[],
    private readonly integrals: PartIntegrals,
    private readonly transform: Transform,
  ) {}

  /** Whether the option's integrals were cut off, which happens only where the variance can go negative. */
  isCutOff(index: number): boolean {
    return [...this.integrals.byPart.values()].some(({ cutOffs }) => cutOffs[index] > LARGEST_CUT_OFF);
  }

  /** Whether the value on these nodes is within a price's own tolerance and bounds, which are tighter than a Greek's. */
  private isPriceSound(index: number): boolean {
    const { strike, forward } = this.options[index];
    const integrals = this.integrals.byPart.get("value")!;
    const scale = this.claim.scalesWithStrike ? strike / forward : 1;
    const ceiling = this.claim === CLAIMS.covered ? Math.min(scale, 1) : 1;
    return (
      scale * integrals.errors[index] <= PROMISED_ERROR &&
      integrals.cutOffs[index] === 0 &&
      scale * integrals.values[index] <= ceiling + PROMISED_ERROR &&
      integrals.values[index] >= 0
    );
  }

  /** One part of each option's undiscounted value. */
  private part(part: Part): Float64Array {
    let values = this.parts.get(part);
    if (values) return values;
    const { options, claim } = this;
    const integrals = this.integrals.byPart.get(part)!;
    this.parts.set(part, (values = new Float64Array(options.length)));
    for (let i = 0; i < options.length; i++) {
      const { type, strike, forward, maturity } = options[i];
      const { claims, forwards } = DECOMPOSITIONS[type];
      const scale = claim.scalesWithStrike ? strike / forward : 1;
      const move = integrals.cutOffs[i] > 0 ? typicalMove(part, this.transform, maturity) : 1;
      const integral =
        part === "value"
          ? valueWithinTolerance(integrals, i, scale)
          : derivativeWithinTolerance(integrals, i, scale, move);
      const ofClaim = claim.scalesWithStrike ? forward * integral : integral;
      values[i] =
        part === "value"
          ? valueGiven(options[i], ofClaim)
          : claims * ofClaim + (part === "slope" ? forwards * forward : 0);
    }
    return values;
  }

  /** The Greek of each option. */
  column(greek: Greek): Float64Array {
    const { options } = this;
    const { value, slope, curvature, time, state, stateSlope, secondState, ...inParameter } =
      Object.fromEntries(partsOf(greek).map((part) => [part, this.part(part)]));
    const { slopes: volSlopes = [], curvatures: volCurvatures = [] } = this.integrals.volResponse ?? {};
    const [derivative] = Object.values(inParameter);
    const column = new Float64Array(options.length);
    for (let i = 0; i < options.length; i++) {
      const { spot, maturity, discount } = options[i];
      if (greek === "price") column[i] = this.isPriceSound(i) ? Math.max(value[i], 0) : NaN;
      else if (greek === "delta") column[i] = slope[i] / spot;
      else if (greek === "gamma") column[i] = curvature[i] / (spot * spot);
      else if (greek === "vega") column[i] = state[i] / volSlopes[i];
      else if (greek === "vanna") column[i] = stateSlope[i] / (spot * volSlopes[i]);
      else if (greek === "volga")
        column[i] = (secondState[i] - (state[i] * volCurvatures[i]) / volSlopes[i]) / volSlopes[i] ** 2;
      else if (greek === "rho") column[i] = maturity * (slope[i] - value[i]);
      else if (greek === "theta") {
        // A day that passes uses up today's rate and carry, whatever the curves hold later.
        const { rate, carry } = ratesOfTheta(options[i].curves);
        column[i] = rate * value[i] - carry * slope[i] - time[i] / maturity;
      } else column[i] = derivative[i];
      column[i] *= discount;
    }
    return column;
  }
}

function untrustedGreek(greek: Greek): TclError {
  if (greek === "bsvega")
    return noAnswer(
      "which: bsvega needs the option's implied vol, and the model gives none here. See TCL.IMPLIEDVOL, or use vega.",
    );
  if (greek === "vega" || greek === "vanna" || greek === "volga") {
    return noAnswer(
      `which: ${greek} cannot be computed here, as the at-the-money vol barely responds to the model's state, or the price is singular. Use a parameter's derivative, such as d/dtheta.`,
    );
  }
  return noAnswer(
    `which: ${nameOfMeasure(greek)} is infinite here, or too steep to compute to tolerance. Move the strike a little, or use a longer maturity.`,
  );
}

function cutOffGreek(greek: Greek): TclError {
  return noAnswer(
    `model: its variance can go negative, which leaves ${nameOfMeasure(greek)} too uncertain to give here. Raise w, or use a longer maturity.`,
  );
}

/**
 * A column for each Greek, of options that have time to run. Theta is per year, and vega and rho are per unit of vol
 * and of rate.
 */
export function greeksOf(
  model: Model,
  options: readonly OptionOnMarket[],
  greeks: readonly Greek[],
): Column[] {
  const transform = pricingTransformOf(model);
  const parts = greeks.flatMap(partsOf);
  return columnsInGroups(
    options,
    greeks.length,
    ({ type }) => DECOMPOSITIONS[type].claim,
    (group, claimName) => {
      const claim = CLAIMS[claimName];
      const integrals = integrateParts(model, transform, claim, group, parts);
      const sensitivities = new Sensitivities(claim, group, integrals, transform);
      return greeks.map((greek) => {
        const column = greek === "bsvega" ? blackScholesVegas(model, group) : sensitivities.column(greek);
        const repriced =
          greek === "price"
            ? priceOptions(
                model,
                group.filter((_, i) => !Number.isFinite(column[i])),
              ).values()
            : undefined;
        return group.map(({ maturity }, i) => {
          // Adding 0 turns −0 into 0.
          if (Number.isFinite(column[i])) return column[i] + 0;
          if (repriced) return repriced.next().value!;
          return greek !== "bsvega" && sensitivities.isCutOff(i)
            ? cutOffGreek(greek)
            : explained(model, maturity, untrustedGreek(greek));
        });
      });
    },
  );
}
