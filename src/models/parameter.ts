/** A parameter is declared once. That drives validation, calibration, MODELS and the tables in the docs. */
import { show } from "../common/errors.js";

export type Values<Name extends string = string> = Readonly<Record<Name, number>>;

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly minIncluded: boolean;
  readonly maxIncluded: boolean;
}

/** A range in the usual notation: a square bracket includes its end. */
export function interval(left: "[" | "(", min: number, max: number, right: "]" | ")"): Range {
  return { min, max, minIncluded: left === "[", maxIncluded: right === "]" };
}

export const ANY = interval("(", -Infinity, Infinity, ")");
export const POSITIVE = interval("(", 0, Infinity, ")");
export const NON_NEGATIVE = interval("[", 0, Infinity, ")");
export const CORRELATION = interval("[", -1, 1, "]");
export const PROBABILITY = interval("[", 0, 1, "]");

export function above(min: number): Range {
  return interval("(", min, Infinity, ")");
}

export function isIn(range: Range, x: number): boolean {
  return (
    (range.minIncluded ? x >= range.min : x > range.min) &&
    (range.maxIncluded ? x <= range.max : x < range.max)
  );
}

export function describeRange({ min, max, minIncluded, maxIncluded }: Range): string {
  const ends = [
    ...(min > -Infinity ? [`${minIncluded ? "≥" : ">"} ${show(min)}`] : []),
    ...(max < Infinity ? [`${maxIncluded ? "≤" : "<"} ${show(max)}`] : []),
  ];
  return ends.join(" and ") || "any number";
}

/** Where a fit looks for a parameter. */
export interface SearchRange {
  readonly min: number;
  readonly max: number;
  /**
   * A fit moves asinh(x/unit), so its steps are absolute where |x| is under `unit`, and relative above that.
   */
  readonly unit: number;
}

/**
 * `Parameter.search` is public, and programs read it as this tuple. Write one with `within`, and read it
 * with `searchRangeOf`.
 */
export type Search = readonly [min: number, max: number, unit: number];

export function within({ min, max, unit }: SearchRange): Search {
  return [min, max, unit];
}

export function searchRangeOf([min, max, unit]: Search): SearchRange {
  return { min, max, unit };
}

/**
 * The least and the greatest value that a fit to options gives a parameter unless `tails=free`. Each may read the other
 * parameters, except those that have a reparameterisation or a limit that reads others in turn.
 */
export interface TailLimit {
  readonly min?: (values: Values) => number;
  readonly max?: (values: Values) => number;
}

export interface Parameter {
  readonly meaning: string;
  readonly range: Range;
  /** A sensible value for an equity index. For an optional parameter, its value when left out. */
  readonly value: number;
  /** Where a fit looks. Absent for a setting that no fit moves, such as `tilt`. */
  readonly search?: Search;
  /** Keeps a fit from hiding a crash beyond the last strike. */
  readonly tailLimit?: TailLimit;
  /** May be left out. A fit holds it unless it is freed. */
  readonly optional?: boolean;
  /** For an optional parameter, the one whose value it has until it is given its own. */
  readonly follows?: string;
  /** Only sets a scale that the other parameters can undo, so a fit holds it unless it is freed. */
  readonly pinned?: boolean;
  /** For a pinned scale whose negative suits an upward skew. A fit to one tries both signs. */
  readonly eitherSign?: boolean;
  /** Today's state, which differs from one quote date to the next. */
  readonly state?: boolean;
  /** For a state that is the square root of an activity rate. */
  readonly isRoot?: boolean;
  /** Other names that input may use. */
  readonly aliases?: readonly string[];
}

export type Parameters<Name extends string = string> = Readonly<Record<Name, Parameter>>;

/** A price of risk, or a weight that comes from one. It is 0 unless it is given, and may have either sign. */
export function premiumParameter(meaning: string, { max, unit }: Omit<SearchRange, "min">): Parameter {
  return { meaning, range: ANY, value: 0, search: within({ min: -max, max, unit }), optional: true };
}

/** Every parameter name in a union of parts. */
type NameIn<Part> = Part extends unknown ? keyof Part & string : never;

/**
 * The parameters of a model that is built from parts, such as a process and a clock, in the parts' order.
 * All parts read from one record of values, so two that shared a name would silently share a value. That is
 * refused, as is an alias that is another parameter's name, which would set the wrong one. Two parameters may
 * share an alias, because input that uses it is asked which it means.
 */
export function mergeParameters<Parts extends readonly Parameters[]>(
  model: string,
  ...parts: Parts
): Parameters<NameIn<Parts[number]>> {
  const merged: Record<string, Parameter> = {};
  // Input ignores letter case, so names are compared without it.
  const owners = new Map<string, string>();
  for (const part of parts) {
    for (const name in part) {
      const key = name.toLowerCase();
      const other = owners.get(key);
      if (other !== undefined) {
        const clash =
          other === name ? `two parameters named ${name}` : `${other} and ${name}, which read alike`;
        throw new Error(`${model} would have ${clash}. Rename one in the part that declares it.`);
      }
      owners.set(key, name);
    }
    Object.assign(merged, part);
  }
  for (const name in merged) {
    for (const alias of merged[name].aliases ?? []) {
      const owner = owners.get(alias.toLowerCase()) ?? name;
      if (owner !== name) {
        throw new Error(
          `${model} would have ${alias} as an alias of ${name}, and a parameter named ${owner}. Rename that parameter, or drop the alias.`,
        );
      }
    }
  }
  return merged as Parameters<NameIn<Parts[number]>>;
}

/** A condition that ties several parameters together. */
export interface Constraint<Name extends string = string> {
  /** Completes "the model needs …". */
  readonly needs: string;
  holds(values: Values<Name>): boolean;
}

/**
 * A change of variable for a fit: a quantity that it moves in place of one parameter. It is chosen to turn a
 * constraint into a plain bound, or to straighten a curved valley in the error. They are undone in order, so
 * `toParameter` may read only the parameters that are not replaced, or are replaced earlier in the list.
 */
export interface Reparameterisation<Name extends string = string> {
  readonly replaces: Name;
  /** The quantity's name, for the note that says a fit stopped at its bound. */
  readonly label: string;
  readonly search: Search;
  /** Set where other parameters follow this quantity by one rule above 0 and by another below. */
  readonly hasKinkAtZero?: boolean;
  fromParameters(values: Values<Name>): number;
  /** The parameter's value when the quantity is x. */
  toParameter(x: number, values: Values<Name>): number;
}

/** The fit moves `quantity`, which is the parameter times a factor that depends on the other parameters. */
export function scaledBy<Name extends string>(
  name: Name,
  quantity: string,
  search: Search,
  factor: (values: Values) => number,
): Reparameterisation<Name> {
  return {
    replaces: name,
    label: `${quantity}, which ${name} sets,`,
    search,
    fromParameters: (values) => values[name] * factor(values),
    toParameter: (x, values) => x / factor(values),
  };
}

/**
 * The fit moves the square of a parameter that enters the model only as its square. Prices have no slope in
 * such a parameter at 0, so a fit would stick there, but they do have one in the square.
 */
export function squared<Name extends string>(name: Name, search: Search): Reparameterisation<Name> {
  return {
    replaces: name,
    label: `${name}²`,
    search,
    fromParameters: (values) => values[name] ** 2,
    toParameter: (square) => Math.sqrt(square),
  };
}

/** A factor dx = speed·(level − x)dt + vol·√x dW, by its parameters' names, for the Feller condition. */
export interface SquareRootFactor<Name extends string = string> {
  readonly speed: Name;
  readonly level: Name;
  readonly vol: Name;
  /** The long-run level, if it is not simply the parameter that `level` names. */
  target?(values: Values<Name>): number;
}

/** How an activity rate really reverts, in a model whose jumps make that differ from what kappa and theta say. */
export interface MeanReversion<Name extends string = string> {
  /** The activity rate's name, for the note that reports it. */
  readonly label: string;
  /** The speed a year, the long-run mean of the rate, and the vol of returns at that mean. */
  at(values: Values<Name>): { speed: number; level: number; vol: number };
}

/** A simpler model that another contains, exactly or as a limit. */
export interface Nesting<Inner> {
  readonly inner: Inner;
  /** The outer model's values that price like the inner one's, to well within 1% of its error. */
  embed(values: Values): Values;
}

/** What every building block of a model declares: a process, a clock, or a whole model. */
export interface Declaration<Name extends string = string> {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** What it is good for, in a line. */
  readonly summary: string;
  readonly source: string;
  readonly parameters: Parameters<Name>;
  readonly constraints?: readonly Constraint<NoInfer<Name>>[];
  readonly reparameterisations?: readonly Reparameterisation<NoInfer<Name>>[];
  readonly squareRoots?: readonly SquareRootFactor<NoInfer<Name>>[];
  readonly meanReversions?: readonly MeanReversion<NoInfer<Name>>[];
  /** A warning about values that are valid but may surprise. */
  caution?(values: Values<NoInfer<Name>>): string | undefined;
}

export function defaultsOf(parameters: Parameters): Values {
  return Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]));
}

export function filterByName<T>(
  record: Readonly<Record<string, T>>,
  isKept: (name: string) => boolean,
): Record<string, T> {
  return Object.fromEntries(Object.entries(record).filter(([name]) => isKept(name)));
}
