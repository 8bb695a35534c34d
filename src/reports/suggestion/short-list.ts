/** The handful of models that are worth racing on a chain. */
import { fittedParameters } from "../fitted-parameters.js";
import { nameIn } from "../model-forms.js";
import type { ChainShape } from "./chain-shape.js";

export interface Candidate {
  readonly model: string;
  /** How many parameters a fit moves, the paces aside. */
  readonly parameters: number;
  /** How many paces its term clock has, or 0 without one. */
  readonly paces: number;
}

export interface ShortList {
  /** Of the quotes that are raced. */
  readonly shape: ChainShape;
  /** How many dates the whole table has. */
  readonly allDates: number;
  readonly candidates: readonly Candidate[];
}

/** With fewer quotes than this to each unknown, a model traces their noise and its error says little. */
const QUOTES_PER_UNKNOWN = 2;
/** It takes this many expiries to see volatility revert to its mean. */
const EXPIRIES_FOR_REVERSION = 3;

function namesFor({ dates, expiries, skew, isSteep }: ChainShape): string[] {
  // A panel needs a state that moves from date to date, and each of its fits is slow.
  if (dates > 1) return ["Heston", "Bates", "JH"];
  // One smile shows one distribution, and nothing of how volatility moves.
  if (expiries === 1) return ["NIG", "Merton", "Kou", "CGMY"];
  if (expiries < EXPIRIES_FOR_REVERSION) return ["NIG", "Kou", "CGMY", "Heston", "Bates"];
  // In JH a fall raises the volatility, which gives an index's skew. Kou and NIG can shape each tail on its own.
  if (skew === "down") return ["Heston", "Bates", "JH"];
  return ["Heston", "Bates", ...(isSteep ? ["JH", "Kou-CIR"] : ["NIG-CIR"])];
}

/** Each model runs on the term clock if there is a term structure, and enough quotes to fix its paces. */
export function candidatesFor(shape: ChainShape): Candidate[] {
  const { quotes, expiries } = shape;
  const isAffordable = (unknowns: number): boolean => QUOTES_PER_UNKNOWN * unknowns <= quotes;
  const candidatesOf = (model: string): Candidate[] => {
    const parameters = fittedParameters(model).length;
    if (expiries > 1 && isAffordable(parameters + expiries))
      return [{ model: nameIn(model, "term"), parameters, paces: expiries }];
    return isAffordable(parameters) ? [{ model, parameters, paces: 0 }] : [];
  };
  // Black–Scholes costs nothing, and wins where there is no smile or too few quotes to see one.
  return [...namesFor(shape).flatMap(candidatesOf), ...candidatesOf("BS")];
}
