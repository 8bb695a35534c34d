import { cachedByIdentity } from "../common/cache.js";
import { badInput, show } from "../common/errors.js";
import {
  type Declaration,
  describeRange,
  isIn,
  type Nesting,
  type Reparameterisation,
  type Values,
} from "./parameter.js";
import type { PathGrid, PathSampler } from "./paths.js";
import type { LayerPart } from "./schedule/schedule.js";
import type { Transform } from "./transform.js";

/** At-the-money implied variances at the two ends of a surface, from which a fit finds its starts. */
export interface VarianceLevels {
  readonly short: number;
  readonly long: number;
}

/** Each kind of model, and its family's name as MODELS and the pane show it. */
const FAMILIES = {
  levy: "Lévy process",
  "time-changed": "Lévy process on a clock",
  leverage: "Leverage",
  sum: "Sum",
  "mean-corrected": "Mean-corrected tempered stable",
  subordinated: "Subordinated",
  garch: "GARCH",
  "levy-garch": "Lévy GARCH",
  benchmark: "Physical benchmark",
  other: "Other",
};

export type ModelKind = keyof typeof FAMILIES;

/** What the author of a model writes. `defineModel` makes a `ModelType` of it. */
export interface ModelDefinition<Name extends string = string> extends Declaration<Name> {
  /** Every model of the catalogue states one. A type that a program wrote for itself is of the kind "other". */
  readonly kind?: ModelKind;
  transform(values: Values<NoInfer<Name>>): Transform;
  /** Draws paths on a grid of times. It throws an explained error for values that describe no true process. */
  paths?(values: Values<NoInfer<Name>>, grid: PathGrid): PathSampler;
  /**
   * Varied points for a fit to start from, likeliest first. A parameter that one omits takes its default.
   */
  starts(levels: VarianceLevels): Partial<Values<NoInfer<Name>>>[];
  /** A fit also starts from each of these models' fits, so that it cannot end up worse than they do. */
  readonly contains?: readonly Nesting<ModelType>[];
  /** The models that this one is the sum of. */
  readonly summands?: readonly ModelType[];
  /** Set on a model that runs on a schedule, such as JH-TERM. */
  readonly scheduled?: Scheduled;
  /** A constraint that these values break only by this maturity. It completes "the model needs …". */
  faultAt?(values: Values<NoInfer<Name>>, maturity: number): string | undefined;
  /** Set on a model that moves in daily steps, which has no forward start and cannot be part of a sum. */
  readonly isDaily?: boolean;
  /** Set on a model of real-world returns, which does not price. */
  readonly isPhysical?: boolean;
  /** Set on a model that is not affine. Its `transform` only explains that, and its values come from `paths`. */
  readonly hasNoTransform?: boolean;
  /** The same model under the physical measure, where it has one. */
  readonly physical?: ModelType;
  /** Set on a physical model that has a risk-neutral form. */
  readonly measureChange?: MeasureChange;
}

/** What a schedule holds besides its paces, which are parameters. */
export interface Timetable {
  /** -TERM has only a clock, and -SMILE a layer too. */
  readonly suffix: "-TERM" | "-SMILE";
  /** The days at which the periods end, ascending. */
  readonly knots: readonly number[];
  readonly layer: readonly LayerPart[];
  /** See `Schedule`. */
  readonly news: readonly number[];
  /** The serial day from which the knots count. On a market of a later date, the model is aged to it. */
  readonly date?: number;
  /** The days that have passed since the knots were set. Their names do not change with it. */
  readonly age?: number;
}

export interface Scheduled extends Timetable {
  readonly base: ModelType;
  /** The parameter that holds each period's pace. */
  readonly paces: readonly string[];
}

/** A named model, without values. */
export interface ModelType<Name extends string = string> extends ModelDefinition<Name> {
  /** The kind in words, for people to read. */
  readonly family: string;
  /** @deprecated The earlier name of `reparameterisations`, kept for programs that use it. */
  readonly substitutes?: readonly Reparameterisation<NoInfer<Name>>[];
  /** @deprecated The earlier name of `summands`. */
  readonly terms?: readonly ModelType[];
  /** @deprecated The earlier name of `scheduled`. */
  readonly term?: Pick<Scheduled, "base" | "knots">;
}

/** The annual equity premium, and what each kind of risk earns of it. */
export type Premia = Readonly<Record<"equity" | "normal" | "jump" | "volatility", number>>;

export interface MeasureChange {
  /** The physical model's parameters that set the premia. */
  readonly premia: readonly string[];
  toRiskNeutral(values: Values): Model;
  premiaOf(values: Values): Premia;
  /** How to read the parts, where they are not shares of the whole. */
  readonly caveat?: string;
}

/** A model with a valid value for each parameter. */
export interface Model {
  readonly type: ModelType;
  readonly values: Values;
}

/**
 * Every `ModelType` is made here. The compiler checks that the definition uses only its own parameters' names.
 * `Extra` is whatever else a family keeps on its models, such as the parts of a GARCH model.
 */
export function defineModel<Name extends string, Extra = unknown>(
  definition: ModelDefinition<Name> & NoInfer<Extra>,
): ModelType & NoInfer<Extra> {
  // The definition is completed in place, because a copy would evaluate a sum's lazy `contains`.
  return Object.assign(definition, {
    family: FAMILIES[definition.kind ?? "other"],
    substitutes: definition.reparameterisations,
    terms: definition.summands,
    term: definition.scheduled,
  });
}

export function stateNames(type: ModelType): string[] {
  return Object.keys(type.parameters).filter((name) => type.parameters[name].state);
}

/** Pairs two lists of starts so that each member of both is used. */
export function pairStarts(first: Partial<Values>[], second: Partial<Values>[]): Partial<Values>[] {
  return Array.from({ length: Math.max(first.length, second.length) }, (_, i) => ({
    ...first[i % first.length],
    ...second[i % second.length],
  }));
}

/** What is wrong with these values, if anything. */
export function faultIn(type: ModelType, values: Values): string | undefined {
  for (const name in type.parameters) {
    const { range, meaning } = type.parameters[name];
    if (!isIn(range, values[name])) {
      return `${name} is ${show(values[name])}, but ${type.name} needs it ${describeRange(range)} (${meaning}).`;
    }
  }
  const broken = type.constraints?.find((constraint) => !constraint.holds(values));
  return broken && `${type.name} needs ${broken.needs}.`;
}

export function frozenCopy({ type, values }: Model): Model {
  // A sheet makes a model for every cell, and freezing a spread copy measured slower than this.
  return Object.freeze({ type, values: Object.freeze(Object.assign({}, values)) });
}

/** Checks the values, and makes a frozen model of a copy of them. To change a value, make another model. */
export function createModel(type: ModelType, values: Values): Model {
  const fault = faultIn(type, values);
  if (fault) throw badInput(`model: ${fault}`);
  return frozenCopy({ type, values });
}

const cachedTransformOf = cachedByIdentity(({ type, values }: Model) => type.transform(values));

/** The latest frozen copy of each model that was made by hand, as `{ type, values }`. */
const snapshotOf = cachedByIdentity((model: Model) => ({ copy: frozenCopy(model) }));

function isUnchanged(model: Model, { type, values }: Model): boolean {
  if (model.type !== type) return false;
  for (const name in type.parameters) if (!Object.is(model.values[name], values[name])) return false;
  return true;
}

/** A model's transform is built once. One that is not frozen can change between calls, so it is checked first. */
export function transformOf(model: Model): Transform {
  if (Object.isFrozen(model) && Object.isFrozen(model.values)) return cachedTransformOf(model);
  const snapshot = snapshotOf(model);
  if (!isUnchanged(model, snapshot.copy)) snapshot.copy = frozenCopy(model);
  return cachedTransformOf(snapshot.copy);
}

/** The transform of a model that is to price. */
export function pricingTransformOf(model: Model): Transform {
  requireRiskNeutral(model.type);
  return transformOf(model);
}

export function requireRiskNeutral(type: ModelType): void {
  if (type.isPhysical) {
    throw badInput(
      `model: this ${type.name} is under the physical measure, which does not price options. Convert it with TCL.RISKNEUTRAL.`,
    );
  }
}
