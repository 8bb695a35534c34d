/** Options on S^power. They are ordinary options on an asset whose forward is E[S^power], where that exists. */
import { type Figure, noAnswer, show } from "../../common/errors.js";
import { solveInGroups } from "../../common/groups.js";
import { type Option, DECOMPOSITIONS, valueGiven } from "../../instruments/option.js";
import { real } from "../../math/complex/complex.js";
import { type Model, pricingTransformOf } from "../../models/model.js";
import { cumulantAt, type Transform } from "../../models/transform.js";
import { checked } from "./claims.js";
import { invert } from "./inversion.js";
import { layOut } from "./layout.js";
import { undiscountedValues } from "./prices.js";

/** The transform of power·X − log E[exp(power·X)]. */
function raised(transform: Transform, power: number, logMoments: ReadonlyMap<number, number>): Transform {
  return {
    ...transform,
    addCumulants(z, horizon, out): void {
      transform.addCumulants(z.times(power), horizon, out);
      for (let m = 0; m < horizon.count; m++) out.add(m, z.times(-logMoments.get(horizon.times[m])!));
    },
    envelope: transform.envelope && raised(transform.envelope, power, logMoments),
  };
}

/**
 * For strikes below E[S^p]. That moment may be vast or infinite, so the put is priced first, with an error that
 * scales with the strike. With k = ln(strike^(1/p)/F), the integral J[|p|/(z(z − p))] of inversion.ts is put/strike
 * when p < 0, and put/strike − 1 when p > 0.
 */
function valuesFromPut(
  transform: Transform,
  options: readonly Option[],
  raisedOptions: readonly Option[],
  power: number,
): Figure[] {
  const ks = Float64Array.from(
    options,
    ({ strike, forward }) => Math.log(strike) / power - Math.log(forward),
  );
  const [integrals] = invert(
    transform,
    layOut(
      ks,
      Float64Array.from(options, ({ maturity }) => maturity),
    ),
    {
      kernels: [{ at: (z) => z.times(z.minus(power)).inverse().times(Math.abs(power)) }],
      growth: -2,
      pole: power,
    },
  );
  return raisedOptions.map((option, i) => {
    const share = checked(integrals, i, power > 0 ? -1 : 1, 1);
    if (typeof share !== "number") return share;
    // A payoff that holds no forward must not be multiplied by an infinite one.
    const forward = DECOMPOSITIONS[option.type].forwards === 0 ? 0 : option.forward;
    return valueGiven({ ...option, forward }, option.strike * (power > 0 ? share : 1 - share));
  });
}

function valuesOf(transform: Transform, options: readonly Option[], power: number): Figure[] {
  const logMoments = new Map([[0, 0]]);
  for (const { maturity } of options)
    if (!logMoments.has(maturity)) logMoments.set(maturity, cumulantAt(transform, real(power), maturity).re);
  const asOrdinary = (option: Option): Option => ({
    ...option,
    forward: option.forward ** power * Math.exp(logMoments.get(option.maturity)!),
  });

  const routeOf = (option: Option): "no moment" | "ordinary" | "from the put" => {
    const { forwards } = DECOMPOSITIONS[option.type];
    const { forward } = asOrdinary(option);
    if (!Number.isFinite(forward) && forwards !== 0) return "no moment";
    return option.strike >= forward ? "ordinary" : "from the put";
  };
  return solveInGroups(options, routeOf, (group, route) => {
    if (route === "no moment") {
      throw noAnswer(
        `power: the moment E[S^${show(power)}] is infinite or too large at this maturity, so a call has no value. Use a lower power, or a model with thinner tails, such as RDTS.`,
      );
    }
    const ordinary = group.map(asOrdinary);
    return route === "ordinary"
      ? undiscountedValues(raised(transform, power, logMoments), ordinary)
      : valuesFromPut(transform, group, ordinary, power);
  });
}

/** Present values, each within 1e-9 of the strike or of E[S^power], whichever is less. */
export function pricePowerOptions(model: Model, options: readonly Option[], power: number): Figure[] {
  const values = valuesOf(pricingTransformOf(model), options, power);
  return values.map((value, i) => (typeof value === "number" ? options[i].discount * value : value));
}
