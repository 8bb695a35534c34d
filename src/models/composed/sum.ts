/**
 * Sums of independent models, such as Heston+CGMY-CIR:
 *
 *     X = X₁ + X₂ + …,    so that K = K₁ + K₂ + …
 *
 * Each exp(Xᵢ) has mean 1, and so has their product.
 */
import { defineModel, type ModelDefinition, type ModelType, type VarianceLevels } from "../model.js";
import {
  defaultsOf,
  mergeParameters,
  type Nesting,
  type Parameter,
  type Reparameterisation,
  type Values,
} from "../parameter.js";
import { type PathSampler, sumOfPaths } from "../paths.js";
import { sumOf } from "../transform.js";
import { summandTransform } from "./summand-transform.js";

/** A vol of 0.03%, which moves no price that a fit can see. */
const NEGLIGIBLE_VARIANCE: VarianceLevels = { short: 1e-7, long: 1e-7 };

/** Vols of about 19% and 20%, as for an equity index. */
const TYPICAL_VARIANCE: VarianceLevels = { short: 0.035, long: 0.04 };

/**
 * A model as one summand of a sum. Each parameter's name gains `suffix`, and keeps its bare name as an alias.
 * `takenNames` are the bare names of all the summands, which this summand's aliases must not compete with.
 */
export function asSummand(
  type: ModelType,
  suffix: string = "",
  takenNames: ReadonlySet<string> = new Set(),
): ModelType {
  const names = Object.keys(type.parameters);
  const own = (values: Values): Values => {
    const stripped: Record<string, number> = {};
    for (const name of names) stripped[name] = values[name + suffix];
    return stripped;
  };
  const renamed = <T>(record: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [name + suffix, value]));
  const onOwn = <T>(f?: (values: Values) => T): typeof f => f && ((values): T => f(own(values)));
  const parameter = (name: string): Parameter => {
    const { aliases = [], tailLimit } = type.parameters[name];
    const spellings = [
      name,
      ...aliases.filter((alias) => !takenNames.has(alias)),
      ...aliases.map((alias) => alias + suffix),
    ];

    return {
      ...type.parameters[name],
      aliases: spellings,
      tailLimit: tailLimit && { min: onOwn(tailLimit.min), max: onOwn(tailLimit.max) },
    };
  };
  const where = suffix && ` (in term ${suffix.slice(1)})`;
  const reparameterisation = (original: Reparameterisation): Reparameterisation => ({
    ...original,
    replaces: original.replaces + suffix,
    label: original.label + where,
    fromParameters: (values) => original.fromParameters(own(values)),
    toParameter: (x, values) => original.toParameter(x, own(values)),
  });
  return defineModel({
    ...type,
    parameters: renamed(Object.fromEntries(names.map((name) => [name, parameter(name)]))),
    constraints: type.constraints?.map(({ needs, holds }) => ({
      needs: needs + where,
      holds: (values) => holds(own(values)),
    })),
    reparameterisations: type.reparameterisations?.map(reparameterisation),
    squareRoots: type.squareRoots?.map(({ speed, level, vol, target }) => ({
      speed: speed + suffix,
      level: level + suffix,
      vol: vol + suffix,
      target: onOwn(target),
    })),
    meanReversions: type.meanReversions?.map(({ label, at }) => ({
      label: label + where,
      at: (values) => at(own(values)),
    })),
    caution: (values) => type.caution?.(own(values)),
    faultAt: (values, maturity) => type.faultAt?.(own(values), maturity),
    transform: (values) => type.transform(own(values)),
    paths: type.paths && ((values, grid): PathSampler => type.paths!(own(values), grid)),
    starts: (levels) => type.starts(levels).map(renamed),
  });
}

/** A summand's defaults, but with its share of a typical variance. */
function sharingDefaults(summand: ModelType, share: number): ModelType["parameters"] {
  const [start] = summand.starts({
    short: TYPICAL_VARIANCE.short * share,
    long: TYPICAL_VARIANCE.long * share,
  });
  const entries = Object.entries(summand.parameters).map(([name, parameter]): [string, Parameter] => {
    const value = start[name];
    return [name, value === undefined ? parameter : { ...parameter, value: Number(value.toPrecision(3)) }];
  });
  return Object.fromEntries(entries);
}

/**
 * Three starts: the summands share the variance equally, then the first has three times the share of each
 * other, then the second has. Each summand takes a different one of its own starts, so that two like summands do
 * not start alike.
 */
function sharedStarts(summands: readonly ModelType[], { short, long }: VarianceLevels): Partial<Values>[] {
  return [0, 1, 2].map((turn) => {
    const entries = summands.flatMap((summand, i) => {
      const share =
        turn === 0
          ? 1 / summands.length
          : (i === (turn - 1) % summands.length ? 3 : 1) / (summands.length + 2);
      const starts = summand.starts({ short: share * short, long: share * long });
      return Object.entries(starts[(turn + i) % starts.length]);
    });
    return Object.fromEntries(entries);
  });
}

/** The sum of summands whose parameters' names all differ. */
export function sumOfModels(summands: readonly ModelType[]): Omit<ModelDefinition, "kind" | "summary"> {
  const name = summands.map((summand) => summand.name).join("+");
  return {
    name,
    source: [...new Set(summands.map((summand) => summand.source))].join("; "),
    parameters: mergeParameters(
      name,
      ...summands.map((summand) => sharingDefaults(summand, 1 / summands.length)),
    ),
    constraints: summands.flatMap((summand) => summand.constraints ?? []),
    reparameterisations: summands.flatMap((summand) => summand.reparameterisations ?? []),
    squareRoots: summands.flatMap((summand) => summand.squareRoots ?? []),
    meanReversions: summands.flatMap((summand) => summand.meanReversions ?? []),
    caution: (values) => summands.map((summand) => summand.caution?.(values)).find(Boolean),
    faultAt: (values, maturity) =>
      summands.map((summand) => summand.faultAt?.(values, maturity)).find(Boolean),
    transform: (values) => sumOf(summands.map((summand) => summandTransform(summand, values))),
    paths: summands.every((summand) => summand.paths)
      ? (values, grid): PathSampler =>
          sumOfPaths(
            summands.map((summand) => summand.paths!(values, grid)),
            grid,
          )
      : undefined,
    starts: (levels) => sharedStarts(summands, levels),
  };
}

/** `values` for the other summands of a sum, and for this summand those at which it adds next to nothing. */
export function withNegligible(summand: ModelType, values: Values): Values {
  const [negligible] = summand.starts(NEGLIGIBLE_VARIANCE);
  return { ...defaultsOf(summand.parameters), ...(negligible as Values), ...values };
}

/** `A+B`, with each parameter's name carrying its summand's position. */
export function sumModel(summands: readonly ModelType[]): ModelType {
  const taken = new Set(summands.flatMap((summand) => Object.keys(summand.parameters)));
  const named = summands.map((summand, i) => asSummand(summand, `_${i + 1}`, taken));
  // The sum with one summand left out. Its later summands move up a position, so their suffixes change.
  const without = (omitted: number): Nesting<ModelType> => {
    const positions = [...summands.keys()].filter((i) => i !== omitted);
    const embed = (values: Values): Values => {
      const entries = positions.flatMap((position, i) =>
        Object.keys(summands[position].parameters).map((name): [string, number] => [
          `${name}_${position + 1}`,
          values[positions.length > 1 ? `${name}_${i + 1}` : name],
        ]),
      );
      return withNegligible(named[omitted], Object.fromEntries(entries));
    };
    return {
      inner: positions.length > 1 ? sumModel(positions.map((i) => summands[i])) : summands[positions[0]],
      embed,
    };
  };
  return defineModel({
    ...sumOfModels(named),
    kind: "sum",
    summary: `The sum of independent ${summands.map((summand) => summand.name).join(" and ")} returns.`,
    summands,
    // Worked out on demand, since a long sum contains a great many shorter ones.
    get contains() {
      return summands.map((_, omitted) => without(omitted));
    },
  });
}
