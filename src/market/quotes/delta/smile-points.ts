/** Gives each of one expiry's quotes by delta its strike and its vol. */
import { badInput } from "../../../common/errors.js";
import {
  type DeltaMarket,
  neutralStrike,
  strikeAtDelta,
} from "../../../engines/closed-form/delta-strikes.js";
import { type Fault, fault, type Ledger } from "../../ledger.js";
import type { QuoteSettings } from "../chain.js";
import { EMPTY_QUOTE } from "../listings.js";
import { isAtm, isSpread, type Pillar } from "./pillars.js";
import { marketWings, type SmilePoint, smileWings } from "./wings.js";

export type Conventions = Required<Pick<QuoteSettings, "delta" | "atm" | "butterfly">>;

export interface DeltaQuote {
  readonly pillar?: Pillar;
  /** A vol, or a difference of vols, as a decimal. It is undefined for a blank, and NaN for what is not a vol. */
  readonly value?: number;
}

/** Two smiles on one expiry would lend each other their quotes. */
function checkIsOneSmile(quotes: readonly DeltaQuote[]): void {
  const names = quotes.flatMap(({ pillar }) =>
    pillar && (isAtm(pillar) || isSpread(pillar)) ? `${pillar.kind} ${pillar.size}` : [],
  );
  if (new Set(names).size < names.length)
    throw badInput(
      "quotes: an expiry has the same at-the-money, risk reversal or butterfly quote twice. Keep one currency pair, or add a date column.",
    );
}

/** A risk reversal becomes the call at its delta, and the butterfly becomes the put. */
export function smilePoints(
  quotes: readonly DeltaQuote[],
  market: DeltaMarket,
  conventions: Conventions,
  ledger: Ledger,
): (SmilePoint | Fault)[] {
  checkIsOneSmile(quotes);

  function outright({ kind, size }: Pillar, vol: number): SmilePoint {
    if (kind === "atmf" || (kind === "atm" && conventions.atm === "forward"))
      return { strike: market.forward, vol };
    if (kind === "atm") return { strike: neutralStrike(vol, market, conventions.delta), vol };
    return { strike: strikeAtDelta(kind === "put" ? -size : size, vol, market, conventions.delta), vol };
  }

  function wing({ kind, size }: Pillar): SmilePoint | Fault {
    const atm = quotes.find(({ pillar }) => isAtm(pillar));
    const [reversal, butterfly] = ["reversal", "butterfly"].map((wanted) =>
      quotes.find(({ pillar }) => pillar?.kind === wanted && pillar.size === size),
    );
    if (!atm?.pillar || !atm.value) return fault("no-atm", "no at-the-money vol");
    if (!reversal || !butterfly)
      return fault("unpaired-wing", "a risk reversal or butterfly without the other");
    if (reversal.value === undefined && butterfly.value === undefined) return fault(EMPTY_QUOTE, "no iv");
    if (reversal.value === undefined || butterfly.value === undefined)
      ledger.warn(
        "blank-spread",
        "a blank risk reversal or butterfly is read as 0, where the other is quoted.",
      );
    const [call, put] = (conventions.butterfly === "market" ? marketWings : smileWings)(
      {
        atm: outright(atm.pillar, atm.value),
        size,
        reversal: reversal.value ?? 0,
        butterfly: butterfly.value ?? 0,
      },
      market,
      conventions.delta,
    );
    return kind === "reversal" ? call : put;
  }

  return quotes.map(({ pillar, value }) => {
    if (!pillar) return fault("no-delta", "no readable delta");
    if (Number.isNaN(value)) return fault("not-a-number", "iv is not a number, or is out of scale");
    if (value === undefined && !isSpread(pillar)) return fault(EMPTY_QUOTE, "no iv");
    const point = isSpread(pillar) ? wing(pillar) : outright(pillar, value ?? NaN);
    return "reason" in point || Number.isFinite(point.strike)
      ? point
      : fault("impossible-delta", "no strike has this delta and vol");
  });
}
