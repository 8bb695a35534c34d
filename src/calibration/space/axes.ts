/** Turns the user's fix=, free=, bounds and feller= into the quantities that a fit moves, and the range of each. */
import { badInput, show } from "../../common/errors.js";
import type { ModelType } from "../../models/model.js";
import {
  describeRange,
  isIn,
  type Reparameterisation,
  type SearchRange,
  searchRangeOf,
  type Values,
} from "../../models/parameter.js";
import type { Specification } from "../../models/specification.js";
import type { Bound, Freedom } from "../settings.js";
import { fellerReparameterisation } from "./feller.js";

export type End = "min" | "max";

export interface TailWall {
  readonly side: End;
  /** The end of the axis's range without the limit. */
  readonly unlimited: number;
  /** The limit, as the quantity that the axis moves. It is never beyond `unlimited`. */
  limitAt(values: Values): number;
}

export interface Axis {
  /** The parameter that this axis sets. */
  readonly name: string;
  /** The quantity that the axis moves, where that is not the parameter itself. */
  readonly reparameterisation?: Reparameterisation;
  /** The range of the quantity that it moves. */
  readonly search: SearchRange;
  /** The ends of that range which a tail limit sets. */
  readonly tailWalls?: readonly TailWall[];
  /** For today's state, the index of the date that it belongs to. Other axes are shared by all dates. */
  readonly date?: number;
}

/** When a one-sided bound lies beyond the whole usual range, the new range is this many times the bound's size. */
const WIDTH_BEYOND_BOUND = 10;

/** The parameters that a fit moves, in the order in which the model declares them. */
export function freeNames(type: ModelType, { fix = [], free = [], bounds = {} }: Freedom): string[] {
  for (const name of free) {
    if (fix.includes(name)) throw badInput(`options: ${name} is both fixed and freed. Keep one.`);
    if (!type.parameters[name].search)
      throw badInput(`options: ${name} is a setting, which cannot be fitted. Remove it from free=.`);
  }
  const names = Object.keys(type.parameters).filter((name) => {
    const { search, optional, pinned } = type.parameters[name];
    const isHeldByDefault = optional || pinned;
    return search && !fix.includes(name) && (free.includes(name) || !isHeldByDefault);
  });
  const boundedButHeld = Object.keys(bounds).find((name) => !names.includes(name));
  if (boundedButHeld) {
    const mend = fix.includes(boundedButHeld)
      ? "Remove the bound, or take it out of fix="
      : `Add free=${boundedButHeld}, or remove the bound`;
    throw badInput(`options: ${boundedButHeld} has a bound, but the fit holds it. ${mend}.`);
  }
  return names;
}

/**
 * The reparameterisations in force, in the order in which they must be undone. A user's bound is on the parameter
 * itself, so it switches off the model's own reparameterisation of it. The Feller condition's takes the bound in.
 */
export function reparameterisationsFor(
  type: ModelType,
  free: readonly string[],
  { bounds = {}, feller }: Freedom,
  values: Values,
): Reparameterisation[] {
  const imposed = (feller ? (type.squareRoots ?? []) : []).flatMap(
    (factor) => fellerReparameterisation(factor, free, bounds, values) ?? [],
  );
  const declared = (type.reparameterisations ?? type.substitutes ?? []).filter(
    ({ replaces }) =>
      free.includes(replaces) && !bounds[replaces] && imposed.every((other) => other.replaces !== replaces),
  );
  return [...declared, ...imposed];
}

/** An axis that moves the parameter itself. Its usual range stretches to hold a value that the user gave. */
export function plainAxis({ type, given }: Specification, name: string, bound: Bound = {}): Axis {
  const usual = stretchedTo(searchRangeOf(type.parameters[name].search!), given[name]);
  return { name, search: withBound(type, name, usual, bound) };
}

/** An axis that moves another quantity. Its range stretches to hold the model `toHold`, if there is one. */
export function reparameterisedAxis(reparameterisation: Reparameterisation, toHold?: Values): Axis {
  const usual = searchRangeOf(reparameterisation.search);
  const search = stretchedTo(usual, toHold && reparameterisation.fromParameters(toHold));
  return { name: reparameterisation.replaces, reparameterisation, search };
}

function stretchedTo(search: SearchRange, value: number | undefined): SearchRange {
  if (value === undefined || !Number.isFinite(value)) return search;
  return { min: Math.min(search.min, value), max: Math.max(search.max, value), unit: search.unit };
}

/** The user's bounds replace the ends of the usual search range, as far as the parameter's valid range allows. */
function withBound(type: ModelType, name: string, usual: SearchRange, bound: Bound): SearchRange {
  const { range } = type.parameters[name];
  const { unit } = usual;
  const chosenEnd = (end: "min" | "max"): number => {
    const asked = bound[end];
    if (asked === undefined) return usual[end];
    if (isIn(range, asked)) return asked;
    return isIn(range, range[end]) ? range[end] : usual[end];
  };
  let [min, max] = [chosenEnd("min"), chosenEnd("max")];

  // A bound beyond the far end of the usual range pushes that end out, at most halfway to the valid range's end.
  const widthBeyond = (end: number): number => WIDTH_BEYOND_BOUND * Math.max(Math.abs(end), unit);
  if (min >= max && bound.max === undefined) max = Math.min(min + widthBeyond(min), (min + range.max) / 2);
  if (min >= max && bound.min === undefined) min = Math.max(max - widthBeyond(max), (max + range.min) / 2);

  const excludesValidRange = (bound.min ?? -Infinity) >= range.max || (bound.max ?? Infinity) <= range.min;
  if (min < max && !excludesValidRange) return { min, max, unit };
  const asked = [
    bound.min !== undefined && `over ${show(bound.min)}`,
    bound.max !== undefined && `under ${show(bound.max)}`,
  ];
  throw badInput(
    `options: ${name} ${asked.filter(Boolean).join(" and ")} leaves no room; its range is ${describeRange(range)}. To hold it at a value, use fix=${name}.`,
  );
}
