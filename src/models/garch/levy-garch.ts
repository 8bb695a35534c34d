/**
 * Lévy GARCH (Ornthanalai 2008, section 3.3): a daily GARCH model with a jump y beside the normal shock ε.
 * Under the risk-neutral measure a day's log return is
 *
 *     R = −h/2 + √h·ε + η·y − hy·ξ(η),    where log E[exp(s·y)] = hy·ξ(s)
 *
 * A model is three choices, which its name lists, as in NIG-LGARCH3:
 *
 *   - the law of the jump, ξ (jumps.ts);
 *   - the variance h: LGARCH is Heston and Nandi's, h′ = w + b·h + a(ε − c√h)² + d·y, and CGARCH
 *     has two components (component.ts). NLGARCH is not affine (non-affine.ts);
 *   - the intensity hy: 1 is constant, 3 is in proportion to h, and 4 has a GARCH of its own (intensities.ts).
 */
import { TRADING_DAYS } from "../../common/calendar.js";
import { real } from "../../math/complex/complex.js";
import { exponentAt } from "../levy/exponent.js";
import { defineModel } from "../model.js";
import {
  ANY,
  type Constraint,
  defaultsOf,
  mergeParameters,
  type Parameter,
  type Values,
  within,
} from "../parameter.js";
import {
  DAILY_STEPS,
  type Dynamics,
  fromSystem,
  type GarchParts,
  type GarchType,
  type Intensity,
} from "./dynamics.js";
import { HESTON_NANDI } from "./heston-nandi.js";
import { type JumpType, jumpVariance } from "./jumps.js";
import type { Garch } from "./transform.js";

const ETA: Parameter = {
  meaning: "weight of the jump in the return; −1 turns upward jumps into falls",
  range: ANY,
  value: 1,
  search: within({ min: -10, max: 10, unit: 1 }),
  optional: true,
};

/** The jumps' variance at a fit's start, as a multiple of the normal shock's. */
const STARTING_RATIO = 0.4;

function finiteForward(jump: JumpType): Constraint {
  return {
    needs: `${jump.finiteForward ?? "smaller jumps"}, or the forward is infinite`,
    holds: (values) => exponentAt(jump.exponent(values), real(values.eta)).isFinite(),
  };
}

/** The jump's weight in tomorrow's variance or intensity, which it must not take below 0. */
interface Feedback {
  readonly name: string;
  readonly target: string;
  readonly unit: number;
}

/** A fit may take a feedback weight to this many of its units: a limit that is meant never to bind. */
const FEEDBACK_SEARCH_UNITS = 1e4;

const IN_VARIANCE: Feedback = { name: "d", target: "variance", unit: 1e-3 };
const IN_INTENSITY: Feedback = { name: "dY", target: "intensity", unit: 0.05 };

function feedbackParameter({ target, unit }: Feedback, jump: JumpType): Parameter {
  const meaning = `weight of the jump in the next day's ${target}`;
  const parameter = { meaning, range: ANY, value: 0, optional: true };
  if (!jump.sign) return { ...parameter, meaning: `${meaning}; 0 for jumps of either sign` };
  const max = FEEDBACK_SEARCH_UNITS * unit;
  const isUpward = jump.sign(defaultsOf(jump.parameters)) > 0;
  return { ...parameter, search: within({ min: isUpward ? 0 : -max, max, unit }) };
}

function feedbackConstraint({ name, target }: Feedback, { name: jumpName, sign }: JumpType): Constraint {
  return sign
    ? {
        needs: `${name} to have the sign of the jumps, or a jump could make the ${target} negative`,
        holds: (values) => values[name] * sign(values) >= 0,
      }
    : {
        needs: `${name} = 0: ${jumpName} jumps have either sign, and could make the ${target} negative. Only PJ, IG, Gamma and TS are one-sided`,
        holds: (values) => values[name] === 0,
      };
}

function systemOf(jump: JumpType, dynamics: Dynamics, intensity: Intensity, values: Values): Garch {
  const { h, s, mayGoNegative } = dynamics.factors(values);
  const intensityFactor = intensity.factor?.(values);
  return {
    h: { ...h, perJump: values.d ?? 0 },
    s: intensityFactor ?? s,
    intensity: intensity.level(values),
    components: intensity.components?.(values),
    feelsWholeShock: dynamics.feelsWholeShock,
    jump: { xi: jump.exponent(values), eta: values.eta },
    daysPerYear: values.daysPerYear,
    mayGoNegative: mayGoNegative || (intensityFactor !== undefined && intensityFactor.constant < 0),
  };
}

export function levyGarch(jump: JumpType, dynamics: Dynamics, intensity: Intensity): GarchType {
  const isLinear = dynamics === HESTON_NANDI;
  const hasNoTransform = dynamics.feelsWholeShock;
  const feedbacks = [...(isLinear ? [IN_VARIANCE] : []), ...(intensity.factor ? [IN_INTENSITY] : [])];
  const unitVarianceOf = (values: Values): number => jumpVariance(jump, values);
  const usualShape = defaultsOf(jump.parameters);
  const name = `${jump.name}-${isLinear ? "LGARCH" : dynamics.name}${intensity.number}`;
  return defineModel<string, GarchParts>({
    name,
    kind: "levy-garch",
    summary: hasNoTransform
      ? `Non-affine GARCH with ${jump.summary}, ${intensity.summary}. EXOTIC prices it.`
      : `${dynamics.name} with ${jump.summary}, ${intensity.summary}.`,
    source: "Ornthanalai (2008)",
    isDaily: true,
    hasNoTransform,
    parameters: mergeParameters(
      name,
      dynamics.parameters,
      intensity.parameters(unitVarianceOf({ ...usualShape, eta: 1 })),
      jump.parameters,
      { eta: ETA },
      Object.fromEntries(feedbacks.map((feedback) => [feedback.name, feedbackParameter(feedback, jump)])),
      { daysPerYear: DAILY_STEPS },
    ),
    constraints: [
      ...(dynamics.constraints ?? []),
      ...(jump.constraints ?? []),
      finiteForward(jump),
      ...feedbacks.map((feedback) => feedbackConstraint(feedback, jump)),
    ],
    reparameterisations: [
      ...(dynamics.reparameterisations ?? []),
      ...(jump.reparameterisations ?? []),
      ...intensity.reparameterisations(unitVarianceOf),
    ],
    dynamics,
    jumps: { law: jump, intensity },
    ...fromSystem((values) => systemOf(jump, dynamics, intensity, values)),
    starts: ({ short, long }) => {
      const [today, longRun] = [short, long].map((level) => level / TRADING_DAYS / (1 + STARTING_RATIO));
      const variances = dynamics.starts(today, longRun);
      const startAt = (variance: Partial<Values>, shape: Values): Partial<Values> => ({
        ...variance,
        ...shape,
        ...intensity.start(STARTING_RATIO, today, unitVarianceOf({ ...shape, eta: 1 })),
      });
      // Two components can share the skew in more than one way, and each way has its own minimum.
      const usual = variances
        .slice(0, "q0" in dynamics.parameters ? 2 : 1)
        .map((variance) => startAt(variance, usualShape));
      return [startAt(variances[0], jump.crashShape), ...usual];
    },
  });
}
