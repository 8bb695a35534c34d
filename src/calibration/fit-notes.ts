/** What a reader of a fit should be told about its convergence and its parameters. */
import { show } from "../common/errors.js";
import { info, type Note, warning } from "../common/notes.js";
import type { Outcome } from "../math/optimise/least-squares.js";
import type { ModelType } from "../models/model.js";
import type { Values } from "../models/parameter.js";
import { scheduleOf } from "../models/schedule/scheduled-model.js";
import type { Specification } from "../models/specification.js";
import type { Freedom } from "./settings.js";
import type { End } from "./space/axes.js";
import type { ParameterSpace } from "./space/parameter-space.js";

export interface Convergence {
  /**
   * How the search ended, for a program to act on: "running" ran out of steps, and "blocked" met values that the model
   * cannot compute. Every fit has it, but a value built by hand need not.
   */
  readonly outcome?: Outcome;
  /** The outcome in words. */
  readonly status: string;
}

export function convergenceOf(outcome: Outcome, mostSteps: number): Convergence {
  const statuses: Record<Outcome, string> = {
    converged: "converged",
    running: `not converged: still improving after ${mostSteps} steps`,
    blocked: "not converged: stopped at the edge of what the model can compute",
  };
  return { outcome, status: statuses[outcome] };
}

/** Explains the values that the fit held without the user having given them, and an option that had no effect. */
export function heldNotes(
  { type, given }: Specification,
  { fix = [], feller }: Freedom,
  { held }: ParameterSpace,
): Note[] {
  const listed = (names: readonly string[]): string =>
    names.map((name) => `${name} = ${show(held[name])}`).join(", ");
  const notes: Note[] = [];
  const pinned = Object.keys(held).filter((name) => type.parameters[name].pinned && !fix.includes(name));
  if (pinned.length > 0) {
    const text = `Held because the other parameters can undo their scale, at no cost to the fit: ${listed(pinned)}.`;
    notes.push(info("scale-held", text));
  }
  const assumed = fix.filter((name) => !(name in given));
  if (assumed.length > 0)
    notes.push(
      info("fixed-at-default", `Fixed at the typical value, as the model gave none: ${listed(assumed)}.`),
    );
  if (feller && !type.squareRoots?.length)
    notes.push(
      info("feller-unused", `${type.name} has no square-root diffusion, so feller=true does nothing.`),
    );
  return notes;
}

/** Which numbers not to trust when the data do not settle a parameter. */
const unsettled = ({ isPhysical }: ModelType): string =>
  isPhysical
    ? "Do not trust such a value, or forecasts that depend on it."
    : "Prices at the quotes are not affected, but do not trust such a value, or exotics that depend on it.";

function boundNote(space: ParameterSpace, axis: number, side: End, values: Values): Note {
  const { name, reparameterisation, search, tailWalls } = space.axes[axis];
  const wall = tailWalls?.find((each) => each.side === side);
  const bound = wall?.limitAt(values) ?? search[side];
  if (wall && bound !== wall.unlimited) {
    const text = `${name} stopped at ${show(values[name])}, the default limit on tails that the quotes cannot see. Variance swaps and far strikes depend on it. tails=free lifts it.`;
    return info("tail-limit", text);
  }
  const text = `${reparameterisation?.label ?? name} sits on its ${side === "min" ? "lower" : "upper"} bound, ${show(bound)}. ${unsettled(space.type)} Widen any bound that you set, hold ${name} with fix=, or use a simpler model.`;
  return warning("at-bound", text);
}

/**
 * The speed and the vol are for a year of the calendar. A term clock keeps its last pace for ever, and that multiplies
 * both the speed and the variance of the long run.
 */
function meanReversionNotes(type: ModelType, values: Values): Note[] {
  const { scheduled, meanReversions = scheduled?.base.meanReversions } = type;
  const pace = scheduleOf({ type, values }).paceAt(Infinity);
  const year = scheduled ? "a year at the last pace" : "a year";
  const advice = scheduled
    ? "The paces fit the quoted expiries, so this only says how the model extrapolates beyond them."
    : "Compare these from day to day, not kappa and theta.";
  return (meanReversions ?? []).map(({ label, at }) => {
    const { speed: ownSpeed, level, vol: ownVol } = at(values);
    const [speed, vol] = [pace * ownSpeed, Math.sqrt(pace) * ownVol];
    const text = Number.isFinite(level)
      ? `${label}, jumps included, reverts at a speed of ${show(speed, 3)} ${year} to a level of ${show(level, 3)}, a vol of about ${show(100 * vol, 3)}%. ${advice}`
      : `${label}, jumps included, has no long-run level: its speed of mean reversion is ${show(speed, 3)} ${year}.`;
    return info("mean-reversion", text);
  });
}

/**
 * Warns of the last date's parameters that sit on a bound, that the data do not identify, or that may surprise, and
 * says what they imply for mean reversion.
 */
export function warningNotes(
  space: ParameterSpace,
  x: readonly number[],
  loose: readonly string[],
  passedOver: readonly string[] = [],
): Note[] {
  const unidentified = loose.filter((name) => !passedOver.includes(name));
  const date = space.dates - 1;
  const values = space.valuesAt(x, date);
  const notes = space
    .axesOn(date)
    .filter((axis) => space.isAtBound(x, axis) && !passedOver.includes(space.axes[axis].name))
    .map((axis) => boundNote(space, axis, x[axis] <= space.lower[axis] ? "min" : "max", values));
  if (unidentified.length > 0) {
    const text = `the data do not identify ${unidentified.join(", ")}: very different values fit about as well. ${unsettled(space.type)} Consider fix= or a simpler model.`;
    notes.push(warning("unidentified", text));
  }
  const caution = space.type.caution?.(values);
  if (caution) notes.push(warning("model-caution", caution));
  return [...notes, ...meanReversionNotes(space.type, values)];
}
