import { DAYS_PER_YEAR } from "../common/calendar.js";
import type { Figure } from "../common/errors.js";
import { isBucket, type Measure } from "../engines/measures.js";

const PER_POINT: readonly Measure[] = ["vega", "bsvega", "vega@all", "skew", "rho"];

/** A Greek as a desk quotes it: the vegas, skew and rho for one point, and theta for one day. Any other stays as it is. */
export function inDeskUnits(measure: Measure, figure: Figure): Figure {
  if (typeof figure !== "number") return figure;
  if (measure === "theta") return figure / DAYS_PER_YEAR;
  return PER_POINT.includes(measure) || isBucket(measure) ? figure / 100 : figure;
}
