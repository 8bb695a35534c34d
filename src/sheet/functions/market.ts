/** MARKET: from quotes, from a spot with rates and dividends, or from another market. */
import { info } from "../../common/notes.js";
import { movedMarket, newMarket } from "../../market/curves/build-market.js";
import { type NotedMarket, notedMarketOf } from "../../market/curves/chain-market.js";
import { statedExpiries } from "../../market/curves/expiry-days.js";
import { positiveFrom } from "../../market/text/quantities.js";
import { type Argument, isEmpty, optional, type Result, rowsOf } from "../arguments/argument.js";
import { chainFrom, dateFrom, factsFrom, refuseIfEmpty } from "../arguments/fit-arguments.js";
import { holdsMarket, marketBlock, marketFrom } from "../arguments/market-block.js";
import { CALIBRATE_OPTIONS } from "../arguments/option-names.js";
import { Options } from "../arguments/options.js";

type Facts = readonly [spot: Argument, rate: Argument, dividend: Argument];

function fromQuotes(quotes: Argument, facts: Facts, options: Options): NotedMarket {
  const chain = refuseIfEmpty(chainFrom([quotes, ...facts], options));
  return notedMarketOf(chain, {
    dividend: factsFrom(...facts).dividend,
    statedExpiries: statedExpiries(chain, rowsOf(quotes)),
  });
}

const ZERO_IS_BLANK = info(
  "zero-is-blank",
  "A rate or dividend of 0 is read as left out, so the market keeps its own. To set one to 0, give 1E-12.",
);

function marketGiven(quotes: Argument, facts: Facts, options: Argument): NotedMarket {
  const isMove = holdsMarket(quotes);
  // With quotes it takes all of CALIBRATE's options, so that one cell can serve both formulas.
  if (!isMove && !isEmpty(quotes)) return fromQuotes(quotes, facts, new Options(options, CALIBRATE_OPTIONS));
  const date = dateFrom(new Options(options, ["date", "dateOrder"]), "date");
  const [spot, ...tables] = facts;
  const [rate, dividend] = tables.map((table) => (isEmpty(table) ? undefined : rowsOf(table)));
  const given = { spot: optional(spot, "spot", positiveFrom), rate, dividend, date };
  if (!isMove) return newMarket(given);
  const { market, notes } = movedMarket(marketFrom(quotes), given);
  const hasZero = tables.some((table) => isEmpty(table) && rowsOf(table)[0][0] === 0);
  return { market, notes: hasZero ? [ZERO_IS_BLANK, ...notes] : notes };
}

export function MARKET(
  quotes?: Argument,
  spot?: Argument,
  rate?: Argument,
  dividend?: Argument,
  options?: Argument,
): Result {
  const { market, notes } = marketGiven(quotes, [spot, rate, dividend], options);
  return marketBlock(market, notes);
}
