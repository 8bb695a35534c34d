/** Every GARCH model, each with the simpler ones that it contains. */
import type { ModelType } from "../model.js";
import { defaultsOf, type Nesting, type Values } from "../parameter.js";
import { inProportion, steadyAt, TWO_COMPONENTS } from "./component-intensity.js";
import { asLongRunComponent, COMPONENTS } from "./component.js";
import { type Dynamics, type GarchType, type Intensity, withoutJumps } from "./dynamics.js";
import { HESTON_NANDI } from "./heston-nandi.js";
import { AUTOREGRESSIVE, CONSTANT, PROPORTIONAL } from "./intensities.js";
import { JUMP_TYPES, type JumpType } from "./jumps.js";
import { levyGarch } from "./levy-garch.js";
import { NON_AFFINE } from "./non-affine.js";
import { withPhysicalForm } from "./physical.js";

/**
 * A simpler model, and how to state it in the larger one. `changes` gives the values that are neither copied
 * from the simpler model nor left at their defaults.
 */
type SpecialCase = readonly [inner: ModelType, changes: (values: Values) => Values];

function containing(type: GarchType, specialCases: readonly SpecialCase[]): GarchType {
  const defaults = defaultsOf(type.parameters);
  const contains = specialCases.map(([inner, changes]): Nesting<ModelType> => ({
    inner,
    embed: (values) => {
      const all = { ...defaults, ...values, ...changes(values) };
      return Object.fromEntries(Object.keys(defaults).map((name) => [name, all[name]]));
    },
  }));
  return withPhysicalForm({ ...type, contains });
}

const noJumps = (): Values => ({ k: 0 });

function constantIntensity({ k }: Values): Values {
  return { wY: 0.05 * k, bY: 0.95, aY: 0, cY: 0, hY0: k };
}

function proportionalIntensity({ k, w, b, a, c, h0, d }: Values): Values {
  return { wY: k * w, bY: b, aY: k * a, cY: c, hY0: k * h0, dY: k * d };
}

const HN = withPhysicalForm(withoutJumps(HESTON_NANDI));
const CGARCH = containing(withoutJumps(COMPONENTS), [[HN, asLongRunComponent]]);

/** A jump type on a variance with one component, at a constant or a proportional intensity. */
function oneFactor(jump: JumpType, intensity: Intensity, dynamics: Dynamics = HESTON_NANDI): ModelType {
  const simpler = jump.contains;
  return containing(levyGarch(jump, dynamics, intensity), [
    simpler ? [oneFactor(simpler.inner, intensity, dynamics), simpler.embed] : [HN, noJumps],
  ]);
}

/** LGARCH1, 3 and 4, then CGARCH1, 3 and 4. */
function familyOf(jump: JumpType): ModelType[] {
  const [constant, proportional] = [oneFactor(jump, CONSTANT), oneFactor(jump, PROPORTIONAL)];
  const withComponents = (intensity: Intensity, linear: ModelType): ModelType =>
    containing(levyGarch(jump, COMPONENTS, intensity), [
      [linear, asLongRunComponent],
      [CGARCH, noJumps],
    ]);
  const [first, third] = [withComponents(CONSTANT, constant), withComponents(PROPORTIONAL, proportional)];
  return [
    constant,
    proportional,
    containing(levyGarch(jump, HESTON_NANDI, AUTOREGRESSIVE), [
      [constant, constantIntensity],
      [proportional, proportionalIntensity],
    ]),
    first,
    third,
    containing(levyGarch(jump, COMPONENTS, TWO_COMPONENTS), [
      [first, ({ k }) => steadyAt(k)],
      [third, (values) => inProportion(values.k, values)],
    ]),
  ];
}

export const NON_AFFINE_MODELS: readonly ModelType[] = JUMP_TYPES.flatMap((jump) =>
  [CONSTANT, PROPORTIONAL].map((intensity) => oneFactor(jump, intensity, NON_AFFINE)),
);

/** Those with a transform. */
export const GARCH_MODELS: readonly ModelType[] = [HN, CGARCH, ...JUMP_TYPES.flatMap(familyOf)];
