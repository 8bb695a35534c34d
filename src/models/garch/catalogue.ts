/** Every GARCH model, each with the simpler ones that it contains. */
import type { ModelType } from "../model.js";
import { defaultsOf, type Nesting, type Values } from "../parameter.js";
import { asLongRunComponent, COMPONENTS } from "./component.js";
import { withoutJumps } from "./dynamics.js";
import { HESTON_NANDI } from "./heston-nandi.js";
import { AUTOREGRESSIVE, CONSTANT, PROPORTIONAL } from "./intensities.js";
import { JUMP_TYPES, type JumpType } from "./jumps.js";
import { levyGarch } from "./levy-garch.js";

/** An inner model, and the outer one's values that differ from its own or from their defaults. */
type Special = readonly [inner: ModelType, changes: (values: Values) => Values];

function containing(type: ModelType, specials: readonly Special[]): ModelType {
  const defaults = defaultsOf(type.parameters);
  const contains = specials.map(([inner, changes]): Nesting<ModelType> => ({
    inner,
    embed: (values) => {
      const all = { ...defaults, ...values, ...changes(values) };
      return Object.fromEntries(Object.keys(defaults).map((name) => [name, all[name]]));
    },
  }));
  return { ...type, contains };
}

const noJumps = (): Values => ({ k: 0 });

function constantIntensity({ k }: Values): Values {
  return { wY: 0.05 * k, bY: 0.95, aY: 0, cY: 0, hY0: k };
}

function proportionalIntensity({ k, w, b, a, c, h0, d }: Values): Values {
  return { wY: k * w, bY: b, aY: k * a, cY: c, hY0: k * h0, dY: k * d };
}

const HN = withoutJumps(HESTON_NANDI);
const CGARCH = containing(withoutJumps(COMPONENTS), [[HN, asLongRunComponent]]);

/** LGARCH1, 3 and 4, then CGARCH1 and 3. */
function familyOf(jump: JumpType): ModelType[] {
  const simpler = jump.contains && { family: familyOf(jump.contains.inner), embed: jump.contains.embed };
  const member = (index: number, type: ModelType, ...specials: Special[]): ModelType =>
    containing(type, simpler ? [...specials, [simpler.family[index], simpler.embed]] : specials);

  const constant = member(0, levyGarch(jump, HESTON_NANDI, CONSTANT), [HN, noJumps]);
  const proportional = member(1, levyGarch(jump, HESTON_NANDI, PROPORTIONAL), [HN, noJumps]);
  return [
    constant,
    proportional,
    member(
      2,
      levyGarch(jump, HESTON_NANDI, AUTOREGRESSIVE),
      [constant, constantIntensity],
      [proportional, proportionalIntensity],
    ),
    member(3, levyGarch(jump, COMPONENTS, CONSTANT), [constant, asLongRunComponent], [CGARCH, noJumps]),
    member(
      4,
      levyGarch(jump, COMPONENTS, PROPORTIONAL),
      [proportional, asLongRunComponent],
      [CGARCH, noJumps],
    ),
  ];
}

export const GARCH_MODELS: readonly ModelType[] = [HN, CGARCH, ...JUMP_TYPES.flatMap(familyOf)];
