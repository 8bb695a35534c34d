/** A GARCH model of real-world returns, and its change of measure (Ornthanalai 2008, section 4 and appendix D). */
import { noAnswer } from "../../common/errors.js";
import { defineModel, type Premia } from "../model.js";
import {
  mergeParameters,
  type Parameter,
  premiumParameter,
  type Reparameterisation,
  type Values,
} from "../parameter.js";
import { fromSystem, type GarchParts, type GarchType, hasExactLongRun } from "./dynamics.js";
import { tiltOf, tiltReparameterisation } from "./jump-premium.js";
import { type JumpType, jumpVariance } from "./jumps.js";
import { longRunState, totalVariance } from "./long-run.js";
import { valueAt } from "./state.js";
import { activeJump, type Garch } from "./transform.js";

const STEADY_STATE_CAVEAT =
  "This model's mean variance has no formula. The normal premium is that where the variance is expected to stay the same, which is below its mean.";

const LAMBDA_Z = premiumParameter("price of normal risk: the premium for each unit of variance", {
  max: 1000,
  unit: 3,
});
const LAMBDA_Y = premiumParameter("price of jump risk: the premium for each unit of intensity", {
  max: 1e4,
  unit: 0.01,
});

function tiltedJumps(law: JumpType, values: Values): Partial<Values> {
  if (!law.tilted) {
    throw noAnswer(
      `premia: a tilt of ${law.name} jumps is no longer ${law.name}, so they cannot carry a premium. Give "lambdaY=0" as premia, or use CGMY jumps.`,
    );
  }
  if (values.eta === 0 || jumpVariance(law, values) === 0) {
    throw noAnswer('premia: these jumps do not move the price, so they earn no premium. Give "lambdaY=0".');
  }
  return law.tilted(values, tiltOf(law, values));
}

function riskNeutralValues(type: GarchType, values: Values): Values {
  const { dynamics, jumps } = type;
  const { lambdaZ, lambdaY, ...shared } = values;
  const isTilted = jumps && lambdaY !== 0 && activeJump(type.systemOf(values));
  const { frequency = 1, ...shape } = isTilted ? tiltedJumps(jumps.law, values) : {};
  return {
    ...shared,
    ...dynamics.riskNeutral(values, lambdaZ),
    ...jumps?.intensity.riskNeutral(values, lambdaZ, frequency),
    ...shape,
  } as Values;
}

/**
 * The annual premia at the long-run state. There is no volatility premium: the variance has no shock of its
 * own, so lambdaZ already prices its risk.
 */
function longRunPremia(garch: Garch): Premia {
  const { lambdaZ = 0, lambdaY = 0, intensity, daysPerYear } = garch;
  const state = longRunState(garch);
  if (!state) {
    throw noAnswer(
      "model: its variance or intensity has a persistence of 1 or more, so there is no long-run premium. Lower b, rho or bY.",
    );
  }
  if (state.h < 0 || valueAt(intensity, state) < 0)
    throw noAnswer("model: its long-run variance or intensity is negative. Raise w or wY.");
  if (garch.feelsWholeShock && !Number.isFinite(totalVariance(garch)(state))) {
    throw noAnswer(
      "model: these jumps have an infinite variance, so h has no mean and there is no long-run premium. Use CGMY jumps.",
    );
  }
  const normal = daysPerYear * lambdaZ * state.h;
  const jump = daysPerYear * lambdaY * valueAt(intensity, state);
  return { equity: normal + jump, normal, jump, volatility: 0 };
}

function physicalReparameterisations({
  dynamics,
  jumps,
  reparameterisations = [],
}: GarchType): Reparameterisation[] {
  if (!jumps) return [...dynamics.physicalReparameterisations];
  const { law, intensity } = jumps;
  const ofIntensity = intensity.physicalReparameterisations?.((values) => jumpVariance(law, values));
  const ofJumps = ofIntensity
    ? [...(law.reparameterisations ?? []), ...ofIntensity]
    : reparameterisations.filter(({ replaces }) => !(replaces in dynamics.parameters));
  return [
    ...dynamics.physicalReparameterisations,
    ...ofJumps,
    ...(law.tilted ? [tiltReparameterisation(law)] : []),
  ];
}

export function withPhysicalForm(riskNeutral: GarchType): GarchType {
  const premia: Record<string, Parameter> = {
    lambdaZ: LAMBDA_Z,
    ...(riskNeutral.jumps && { lambdaY: LAMBDA_Y }),
  };
  const systemOf = (values: Values): Garch => ({
    ...riskNeutral.systemOf(values),
    lambdaZ: values.lambdaZ,
    lambdaY: values.lambdaY,
  });
  const physical: GarchType = defineModel<string, GarchParts>({
    ...riskNeutral,
    isPhysical: true,
    parameters: mergeParameters(riskNeutral.name, riskNeutral.parameters, premia),
    reparameterisations: physicalReparameterisations(riskNeutral),
    contains: riskNeutral.contains?.map(({ inner, embed }) => ({
      inner: inner.physical!,
      embed: (values) => ({
        ...embed(values),
        ...Object.fromEntries(Object.keys(premia).map((name) => [name, values[name] ?? 0])),
      }),
    })),
    ...fromSystem(systemOf),
    measureChange: {
      premia: Object.keys(premia),
      toRiskNeutral: (values) => ({ type, values: riskNeutralValues(riskNeutral, values) }),
      premiaOf: (values) => longRunPremia(systemOf(values)),
      caveat: hasExactLongRun(riskNeutral) ? undefined : STEADY_STATE_CAVEAT,
    },
  });
  const type: GarchType = defineModel<string, GarchParts>({ ...riskNeutral, physical });
  return type;
}
