/**
 * In JH and its kin the sign of sigmaJ says whether activity rises with falls or with rallies. A descent cannot cross
 * from one to the other, so on a skew that slopes upward the model is fitted both ways.
 */
import { attempt, TclError } from "../../common/errors.js";
import type { Quote } from "../../market/quotes/chain.js";
import { sumOver } from "../../math/statistics.js";
import type { Specification } from "../../models/specification.js";
import { logMoneyness } from "../objective/losses.js";
import { during, type FitSettings } from "../settings.js";
import type { Solved } from "../states.js";
import { byMaturity, type Panel } from "./sample.js";
import type { solveJointly } from "./solve.js";

/** A second fit doubles the work, so it is made only when this share of the quotes lie on smiles that slope upward. */
const UPWARD_SHARE = 0.25;

/** Whether the least-squares line through one expiry's vols rises with the strike. */
function slopesUpward(smile: readonly Quote[]): boolean {
  const centre = sumOver(smile, logMoneyness) / smile.length;
  return sumOver(smile, (quote) => (logMoneyness(quote) - centre) * (quote.iv - smile[0].iv)) > 0;
}

export function hasUpwardSkew(dates: Panel): boolean {
  const smiles = dates.flatMap(byMaturity);
  return smiles.filter(slopesUpward).flat().length >= UPWARD_SHARE * smiles.flat().length;
}

/** Runs `solve`, and on an upward skew runs it again with each `eitherSign` parameter that the user left open negated. */
export function solveWithEitherSign(
  solve: typeof solveJointly,
  specification: Specification,
  dates: Panel,
  settings: FitSettings,
): Solved {
  const { type, given } = specification;
  const { fix = [], bounds = {} } = settings;
  const open = Object.keys(type.parameters).filter(
    (name) => type.parameters[name].eitherSign && !(name in given || name in bounds || fix.includes(name)),
  );
  if (open.length === 0 || !hasUpwardSkew(dates)) return solve(specification, dates, settings);

  const negated = Object.fromEntries(open.map((name) => [name, -type.parameters[name].value]));
  const outcomes = [given, { ...given, ...negated }].map((values, turn) =>
    attempt(() => solve({ type, given: values }, dates, during(settings, turn / 2, (turn + 1) / 2))),
  );
  const fits = outcomes.filter((outcome): outcome is Solved => !(outcome instanceof TclError));
  if (fits.length === 0) throw outcomes[0] as TclError;
  return fits.reduce((best, fit) => (fit.descent.cost < best.descent.cost ? fit : best));
}
