import { asDropped, outlierNotes } from "../../../calibration/review/outlier-notes.js";
import { splitOutliers } from "../../../calibration/review/outliers.js";
import { noAnswer } from "../../../common/errors.js";
import { noteText } from "../../../common/notes.js";
import { type Chain, CLEANED_COLUMNS } from "../../../market/quotes/chain.js";
import { yieldsByExpiry } from "../../../market/quotes/forwards/implied-yields.js";
import { annotated } from "../../annotations.js";
import type { Result } from "../../arguments/argument.js";
import {
  chainFrom,
  optionsAmong,
  type QuoteArguments,
  refuseIfEmpty,
} from "../../arguments/fit-arguments.js";
import { QUOTES_OPTIONS } from "../../arguments/option-names.js";
import { tableOf } from "../../table.js";

function forwards({ quotes }: Chain): Result {
  const noSpot = noAnswer(
    "spot: the quotes give none, so the dividend is unknown. Give the spot argument; or, in PRICE, use the forward as spot and the rate as dividend.",
  );
  const expiries = yieldsByExpiry(quotes).map((expiry) => ({
    ...expiry,
    dividend: expiry.dividend ?? noSpot,
  }));
  const hasSeveralDates = expiries[0].date !== expiries[expiries.length - 1].date;
  const ofPanel = hasSeveralDates ? (["date", "spot"] as const) : [];
  return tableOf(["maturity", "forward", "discount", "rate", "dividend", ...ofPanel], expiries);
}

export function QUOTES(...inputs: QuoteArguments): Result {
  const chosen = optionsAmong(inputs, QUOTES_OPTIONS);
  const view = chosen.choice("view", ["quotes", "dropped", "forwards", "notes"]);
  const chain = chainFrom(inputs, chosen);
  // The table of quotes still shows the outliers, so that it can be fitted with outliers=keep.
  const { outliers } = splitOutliers(chain.quotes);
  const notes = [...chain.notes, ...outlierNotes(outliers)];
  if (view === "notes") return [["note"], ...notes.map((note) => [noteText(note)])];
  if (view === "dropped")
    return tableOf(
      ["row", "maturity", "strike", "type", "reason"],
      [...chain.dropped, ...outliers.map(asDropped)],
    );
  const table =
    view === "forwards"
      ? forwards(refuseIfEmpty(chain))
      : tableOf(CLEANED_COLUMNS, refuseIfEmpty(chain).quotes);
  return annotated(table, { notes });
}
