/** Derivatives of K in time, in today's state and in a parameter. K is smooth in all of them, where prices need not be. */
import { noAnswer } from "../../../common/errors.js";
import { ComplexArray } from "../../../math/complex/complex.js";
import { faultIn, type Model, transformOf } from "../../../models/model.js";
import { searchRangeOf, type Values } from "../../../models/parameter.js";
import { spedUp, withTimePassed } from "../../../models/schedule/retiming.js";
import type { Transform } from "../../../models/transform.js";
import type { Stencil } from "../inversion.js";

/** K is all but linear in time and state over this relative step, so one side is enough. */
const SHORT_STEP = 2 ** -22;
/** The relative step of a fourth-order second difference. It is long, since K's rounding is divided by its square. */
const SECOND_STEP = 2 ** -5;
/** A relative step near the cube root of the rounding error, which suits a second-order difference. */
const PARAMETER_STEP = 1e-5;
/** A parameter near 0 is stepped as if it were this share of its usual scale. */
const LEAST_SIZE = 0.01;

const withTimeScaled = (model: Model, factor: number): Transform => transformOf(spedUp(model, factor));

/** The values with all the starting activity rates grown by one share, or their roots by the other. Undefined for a model that has none. */
export function stateGrown({ type, values }: Model, growth: number, rootGrowth: number): Values | undefined {
  const states = Object.entries(type.parameters).filter(([, { state }]) => state);
  if (states.length === 0) return undefined;
  // Rates that are all 0 cannot be scaled, so they are lifted towards their typical values.
  const areAllZero = states.every(([name]) => values[name] === 0);
  // A fit often leaves them at a tiny lower bound. A longer step the same way then keeps the change above rounding.
  const size = Math.max(...states.map(([name, { value }]) => Math.abs(values[name] / value)));
  const reach = Math.max(1, LEAST_SIZE / size);
  const grown = states.map(([name, { value, isRoot }]): [string, number] => [
    name,
    areAllZero ? value * growth : values[name] * (1 + reach * (isRoot ? rootGrowth : growth)),
  ]);
  return { ...values, ...Object.fromEntries(grown) };
}

function withStateGrown(model: Model, growth: number, rootGrowth: number): Transform | undefined {
  const values = stateGrown(model, growth, rootGrowth);
  return values && model.type.transform(values);
}

/** The maturity times the rate at which K falls as time passes. It is from below: a GARCH model's K has a kink at each day. */
export function timeStencil(model: Model): Stencil {
  return [{ transform: withTimePassed(model, SHORT_STEP), weight: -1 / SHORT_STEP }];
}

/**
 * K's derivative as all the starting activity rates grow together. A model with no state, such as a Lévy process,
 * gains variance by running for longer.
 */
export function stateStencil(model: Model): Stencil {
  const transform = withStateGrown(model, SHORT_STEP, (1 + SHORT_STEP) ** 0.5 - 1);
  return transform
    ? [{ transform, weight: 1 / SHORT_STEP }]
    : [{ transform: withTimeScaled(model, 1 - SHORT_STEP), weight: -1 / SHORT_STEP }];
}

/**
 * K″ + K′² in the state, which is the second derivative of exp K over exp K. A stencil is a sum of differences from
 * the model's K, so this is given as one transform that exceeds K by that much.
 */
export function secondStateStencil(model: Model): Stencil {
  const transforms = [0, -1, 1, -2, 2].map((steps) => {
    const growth = steps * SECOND_STEP;
    return withStateGrown(model, growth, growth / 2) ?? withTimeScaled(model, 1 + growth);
  });
  const raised: Transform = {
    isCostly: transforms[0].isCostly,
    addCumulants(z, horizon, out): void {
      const cumulants = transforms.map((transform) => {
        const own = new ComplexArray(horizon.times.length);
        transform.addCumulants(z, horizon, own);
        return own;
      });
      for (let i = 0; i < horizon.count; i++) {
        const today = cumulants[0].at(i);
        const [down, up, farDown, farUp] = cumulants.slice(1).map((own) => own.at(i).minus(today));
        // The five-point rules.
        const first = up
          .minus(down)
          .times(8)
          .minus(farUp.minus(farDown))
          .times(1 / (12 * SECOND_STEP));
        const second = up
          .plus(down)
          .times(16)
          .minus(farUp.plus(farDown))
          .times(1 / (12 * SECOND_STEP ** 2));
        out.add(i, today.plus(second).plus(first.times(first)));
      }
    },
  };
  return [{ transform: raised, weight: 1 }];
}

/** Second-order differences as [steps, weight]: central, then forward and backward for a parameter at its limit. */
const RULES = [
  [
    [1, 0.5],
    [-1, -0.5],
  ],
  [
    [1, 2],
    [2, -0.5],
  ],
  [
    [-1, -2],
    [-2, 0.5],
  ],
];

/** The derivative in a parameter is the sum of each weight times the change that its values make. */
export function parameterMoves(
  { type, values }: Model,
  name: string,
  relativeStep: number,
): { values: Values; weight: number }[] {
  const { search } = type.parameters[name];
  const step =
    relativeStep * Math.max(Math.abs(values[name]), LEAST_SIZE * (search ? searchRangeOf(search).unit : NaN));
  const moved = (steps: number): Values => ({ ...values, [name]: values[name] + steps * step });
  const rule = RULES.find((points) => points.every(([steps]) => !faultIn(type, moved(steps))));
  if (!search || !rule)
    throw noAnswer(`which: ${name} cannot move here, so the price has no derivative in it.`);
  return rule.map(([steps, weight]) => ({ values: moved(steps), weight: weight / step }));
}

export function parameterStencil(model: Model, name: string): Stencil {
  return parameterMoves(model, name, PARAMETER_STEP).map(({ values, weight }) => ({
    transform: model.type.transform(values),
    weight,
  }));
}
