/**
 * Without a clock, a model may bend its tails and rates to follow the term structure, and so choose a basin that is
 * wrong once it has one. With the paces known, the quotes are those of the plain model at other maturities, and the
 * usual search can be run on them.
 */
import type { Quote } from "../../market/quotes/chain.js";
import type { Values } from "../../models/parameter.js";
import type { Schedule } from "../../models/schedule/schedule.js";
import type { Specification } from "../../models/specification.js";
import { Explorer } from "../search/explorer.js";
import type { FitSettings } from "../settings.js";
import { ParameterSpace } from "../space/parameter-space.js";

/** The same option with its maturity on the clock. Its price stays, and so does the cost of missing it. */
export function retimed(quote: Quote, schedule: Schedule, { loss = "iv" }: FitSettings): Quote {
  const maturity = schedule.baseTime(quote.maturity);
  const meanPace = maturity / quote.maturity;
  const weight = loss === "iv" || loss === "vega" ? quote.weight * meanPace : quote.weight;
  return { ...quote, maturity, iv: quote.iv / Math.sqrt(meanPace), weight };
}

/** The plain model's best values on a sample of one date's quotes, with the clock held. */
export function exploredOnClock(
  plain: Specification,
  quotes: readonly Quote[],
  schedule: Schedule,
  settings: FitSettings,
): Values | undefined {
  const space = new ParameterSpace(plain, settings);
  const onClock = quotes.map((quote) => retimed(quote, schedule, settings));
  const explorer = new Explorer([onClock], space.axes.length, { ...settings, onProgress: undefined });
  const best = explorer.explore(space, explorer.startsOf(space)).at(0);
  return best && space.valuesAt(best.x, 0);
}
