/** One maximisation of a GARCH likelihood: which parameters move, and what the user is told of the result. */
import { isChosen } from "../../calibration/settings.js";
import { attempt, show, TclError } from "../../common/errors.js";
import { info, type Note, warning } from "../../common/notes.js";
import type { GarchType } from "../../models/garch/dynamics.js";
import { riskNeutralOf } from "../../models/measure.js";
import { type Model, stateNames } from "../../models/model.js";
import type { Reparameterisation, Values } from "../../models/parameter.js";
import type { Estimate, EstimateSettings } from "../estimator.js";
import { maximumLikelihood } from "../likelihood.js";
import type { GarchLikelihood } from "./likelihood.js";
import { traitsOf } from "./shocks/jump-traits.js";
import { targeted } from "./targeting.js";

interface SearchOptions {
  /** The coordinates to move in, if not the model's own. */
  readonly reparameterisations?: readonly Reparameterisation[];
  /** Once this is true the search ends, and is reported as not converged. */
  readonly isBlocked?: () => boolean;
}

export function maximiseFrom(
  likelihood: GarchLikelihood,
  starts: readonly Values[],
  settings: EstimateSettings,
  { reparameterisations, isBlocked }: SearchOptions = {},
): Estimate {
  const { type, given, targeting, options, sampleVariance } = likelihood;
  const { fix = [], free = [] } = settings;
  const heldBecause = whyLambdaYIsHeld(type, settings);
  const premia = type.measureChange!.premia.filter(
    (name) => !fix.includes(name) && !(name === "lambdaY" && heldBecause),
  );

  const fit = maximumLikelihood(
    {
      type: reparameterisations ? { ...type, reparameterisations } : type,
      // Targeting replaces w, so the user's w must not make the other values look invalid.
      given: targeting.isOn ? { ...given, w: 0 } : given,
    },
    {
      logliks: (values) => likelihood.evaluate(values)?.logliks,
      completed: targeting.isOn ? (values): Values => targeted(type, values, sampleVariance) : undefined,
      isBlocked,
      starts,
      held: targeting.isOn ? [...stateNames(type), "w"] : stateNames(type),
    },
    { ...settings, free: [...free, ...premia] },
  );

  // The search left the state and a targeted w as they were. One more evaluation fills them in.
  const { model, ivrmse } = likelihood.evaluate(fit.model.values)!;
  return {
    ...fit,
    model,
    ivrmse,
    // The targeted variance and the variance of the vol errors come from the data too.
    estimated: fit.estimated + Number(targeting.isOn) + Number(options !== undefined),
    notes: [
      ...targeting.notes,
      ...(heldBecause
        ? [info("jump-premium-held", `lambdaY is fixed at ${show(model.values.lambdaY)}, as ${heldBecause}.`)]
        : []),
      ...(options?.notes ?? []),
      ...fit.notes,
      ...upwardJumpNotes(type, model.values),
      ...riskNeutralNotes(model),
    ],
  };
}

/** The reason not to fit the price of jump risk, lambdaY, if there is one. The user's own choice overrides it. */
function whyLambdaYIsHeld({ jumps }: GarchType, settings: EstimateSettings): string | undefined {
  if (!jumps || isChosen(settings, "lambdaY")) return undefined;
  if (!jumps.law.tilted) return `${jumps.law.name} jumps with a premium have no risk-neutral form`;
  return jumps.intensity.isProportional && !settings.quotes
    ? "returns alone cannot tell it from lambdaZ when the intensity is k·h. Give quotes to fit both"
    : undefined;
}

/** Jumps that are always positive can model crashes only with a negative weight, eta, which the user must give. */
function upwardJumpNotes({ name, jumps }: GarchType, { eta }: Values): Note[] {
  const onlyRises = jumps?.law.sign && !traitsOf(jumps.law).fitsItsDirection && eta > 0;
  if (!onlyRises) return [];
  const text = `These jumps only lift the price. For jumps that are falls, estimate ${name}(eta=${show(-eta)}).`;
  return [info("upward-jumps", text)];
}

function riskNeutralNotes(model: Model): Note[] {
  if (!(attempt(() => riskNeutralOf(model)) instanceof TclError)) return [];
  const text =
    'no tilt of these jumps removes this lambdaY. To price, give TCL.RISKNEUTRAL "lambdaY=0", or estimate with fix=lambdaY.';
  return [warning("no-risk-neutral-form", text)];
}
