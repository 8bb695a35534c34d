/** Stochastic clocks. Business time is τ = ∫y dt, where the activity rate y is independent of the process. */
import { compensated, type Process, runOn } from "../levy/process.js";
import type { ModelType } from "../model.js";
import type { Declaration, Values } from "../parameter.js";
import type { Transform } from "../transform.js";

export interface Clock<Name extends string = string> extends Declaration<Name> {
  /** The cumulant function of business time, s ↦ log E[exp(s·τ)]. */
  transform(values: Values<NoInfer<Name>>): Transform;
  /** Points for a fit to start from, with an activity rate that begins at `rate` and tends to about 1. */
  starts(rate: number): Partial<Values<NoInfer<Name>>>[];
}

/** Checks a declaration's use of its own parameter names, which the catalogue then forgets. */
export function defineClock<Name extends string>(clock: Clock<Name>): Clock {
  return clock;
}

/** Pairs two lists of starts so that each member of both is used. */
export function pairStarts(first: Partial<Values>[], second: Partial<Values>[]): Partial<Values>[] {
  return Array.from({ length: Math.max(first.length, second.length) }, (_, i) => ({
    ...first[i % first.length],
    ...second[i % second.length],
  }));
}

export function onClock(process: Process, clock: Clock): ModelType {
  return {
    name: `${process.name}-${clock.name}`,
    aliases: process.aliases?.map((alias) => `${alias}-${clock.name}`),
    family: "Lévy process on a clock",
    summary: `${process.name} on the ${clock.name} clock. ${clock.summary}`,
    source: `${process.source}; ${clock.source}`,
    parameters: { ...process.parameters, ...clock.parameters },
    constraints: [...(process.constraints ?? []), ...(clock.constraints ?? [])],
    substitutes: [...(process.substitutes ?? []), ...(clock.substitutes ?? [])],
    caution: process.caution,
    transform: (values) => runOn(clock.transform(values), compensated(process.exponent(values))),
    starts: ({ short, long }) => pairStarts(process.starts(long), clock.starts(short / long)),
  };
}
