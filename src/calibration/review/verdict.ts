/** Whether a desk should trade on a fit, and the main reason. */
import type { Note } from "../../common/notes.js";
import type { Chain } from "../../market/quotes/chain.js";
import { isSmile, smileNameOf } from "../../models/schedule/scheduled-model.js";
import type { Fit } from "../fit.js";
import { fitStatistics } from "../statistics.js";
import { MARKABLE_SHARE } from "./large-error.js";
import { volPoints } from "./wording.js";

export interface Verdict {
  readonly grade: "good" | "use with care" | "do not use";
  readonly reason: string;
}

/** A layer with this share of the variance that still misses has most likely been stopped by its limit. */
const LAYER_NEAR_LIMIT = 0.4;

/** What each of a fit's warnings means for a trader, the gravest first. */
const CONCERNS: Readonly<Record<string, string>> = {
  "base-held": "too few quotes: trust only options near the quoted ones",
  "quotes-missed": "many quotes cannot be met, so some may be stale or hold an arbitrage",
  "screened-missed": "it misses the short expiries or far strikes that were screened out",
  "unsteady-start": "quoted options hold, but theta and shorter options do not",
  "unsteady-end": "quoted options hold, but later expiries do not",
  "one-expiry": "one expiry was fitted: do not trust others, or exotics",
  "event-unseen": "no quote expires after an event, so later options are too cheap",
  "event-unseparated": "an event's move cannot be told from ordinary days",
  "events-share-period": "two events' moves cannot be told apart",
  "layer-dominates": "vanillas hold, but forward smiles and exotics do not",
  "variance-goes-negative": "its variance can go negative, so some prices are refused",
  "variance-swap-strays": "quoted options hold, but variance swaps and far strikes do not",
  "model-caution": "quoted options hold, but far puts and variance swaps do not",
  outlier: "some quotes look mistyped, and were left out",
  unidentified: "quoted options hold, but the quotes leave some parameters loose, and exotics with them",
  "at-bound": "quoted options hold, but a parameter is at its limit, so exotics are less sure",
};

/** `reading` is what was found in reading the quotes. */
export function verdictOf(fit: Fit, reading: Partial<Pick<Chain, "doubt" | "notes">> = {}): Verdict {
  const [stop, care] = (["do not use", "use with care"] as const).map(
    (grade) =>
      (reason: string): Verdict => ({ grade, reason }),
  );
  const warnings = (notes: readonly Note[] = []): string[] =>
    notes.flatMap(({ code, severity }) => (severity === "warning" ? code : []));
  const codes = warnings(fit.notes);
  const { type } = fit.model;
  const { insideSpread } = fitStatistics(fit.repricings);
  const closeness =
    insideSpread === undefined
      ? `it misses the quotes by ${volPoints(fit.ivrmse)} vol points`
      : `${Math.floor(100 * insideSpread)}% of the quotes are inside their spreads`;
  const isHeldBack = (fit.layerShare ?? 0) > LAYER_NEAR_LIMIT;
  const mend = !isSmile(type)
    ? `: to mark on it, fit ${smileNameOf(type)}`
    : isHeldBack
      ? ": try another base model, or inside=100%"
      : "";

  if (reading.doubt) return stop(reading.doubt);
  if (!Number.isFinite(fit.ivrmse + fit.ape)) return stop("it cannot price every quote");
  if (codes.includes("large-error"))
    return stop(`it misses the quotes by ${volPoints(fit.ivrmse)} vol points${mend}`);
  if (insideSpread !== undefined && insideSpread < MARKABLE_SHARE) return care(`only ${closeness}${mend}`);
  if (warnings(reading.notes).length > 0)
    return care("the quotes may be misread or stale: see the first warning");
  const concern = Object.keys(CONCERNS).find((code) => codes.includes(code));
  if (concern) return care(CONCERNS[concern]);
  if (fit.outcome !== "converged") return care("the search stopped early, so a closer fit may exist");
  return { grade: "good", reason: closeness };
}
