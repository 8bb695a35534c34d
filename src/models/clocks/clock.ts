/**
 * A Lévy process L on a stochastic clock (Carr and Wu 2004, section 2):
 *
 *     X_t = L(τ_t) − ψ(1)·τ_t,    τ_t = ∫₀ᵗ y ds
 *
 * τ is business time, and the activity rate y is the speed at which it passes. Here y is independent of L,
 * so K(z) = log E[exp(s·τ)] at s = ψ(z) − z·ψ(1), and any process runs on any clock. Each other file in this
 * folder is one law for y. Models in which y moves with the returns are in ../leverage/.
 */
import { compensated } from "../levy/exponent.js";
import { pathsOn } from "../levy/paths.js";
import { levyModel, type Process } from "../levy/process.js";
import { runOn } from "../levy/time-change.js";
import { defineModel, type ModelType, pairStarts } from "../model.js";
import { type Declaration, mergeParameters, type Nesting, type Values } from "../parameter.js";
import type { ClockSampler, PathGrid } from "../paths.js";
import type { Transform } from "../transform.js";

export interface Clock<Name extends string = string> extends Declaration<Name> {
  /** The cumulant function of business time, s ↦ log E[exp(s·τ)]. */
  transform(values: Values<NoInfer<Name>>): Transform;
  /** Draws business time. `clockPaths` makes such a sampler from one step of a scheme. */
  paths(values: Values<NoInfer<Name>>, grid: PathGrid): ClockSampler;
  /** Points for a fit to start from, with an activity rate that begins at `rate` and tends to about 1. */
  starts(rate: number): Partial<Values<NoInfer<Name>>>[];
  /**
   * The simpler clock that this one contains. If there is none, the values at which business time is almost
   * calendar time.
   */
  readonly contains: Nesting<Clock> | { readonly calendar: Values };
}

/**
 * Lets the compiler check that a declaration uses only its own parameters' names. It does nothing at run
 * time.
 */
export function defineClock<Name extends string>(clock: Clock<Name>): Clock {
  return clock;
}

/**
 * The models that this pair contains: the same process on a simpler clock or on none, and each simpler
 * process on the same clock. To embed one, the simpler part's values are converted and the other part's are
 * copied.
 */
function simplerModels(process: Process, clock: Clock): Nesting<ModelType>[] {
  const copying =
    (part: Declaration, embed: (values: Values) => Values) =>
    (values: Values): Values => ({
      ...Object.fromEntries(Object.keys(part.parameters).map((name) => [name, values[name]])),
      ...embed(values),
    });
  const simpler = clock.contains;
  return [
    "inner" in simpler
      ? { inner: onClock(process, simpler.inner), embed: copying(process, simpler.embed) }
      : { inner: levyModel(process), embed: copying(process, () => simpler.calendar) },
    ...(process.contains ?? []).map(({ inner, embed }) => ({
      inner: onClock(inner, clock),
      embed: copying(clock, embed),
    })),
  ];
}

export function onClock(process: Process, clock: Clock): ModelType {
  const name = `${process.name}-${clock.name}`;
  return defineModel({
    name,
    aliases: process.aliases?.map((alias) => `${alias}-${clock.name}`),
    kind: "time-changed",
    summary: `${process.name} on the ${clock.name} clock. ${clock.summary}`,
    source: `${process.source}; ${clock.source}`,
    parameters: mergeParameters(name, process.parameters, clock.parameters),
    constraints: [...(process.constraints ?? []), ...(clock.constraints ?? [])],
    reparameterisations: [...(process.reparameterisations ?? []), ...(clock.reparameterisations ?? [])],
    squareRoots: clock.squareRoots,
    caution: process.caution,
    transform: (values) => runOn(clock.transform(values), compensated(process.exponent(values))),
    paths: (values, grid) => pathsOn(clock.paths(values, grid), compensated(process.exponent(values))),
    starts: ({ short, long }) => pairStarts(process.starts(long), clock.starts(short / long)),
    contains: simplerModels(process, clock),
  });
}
