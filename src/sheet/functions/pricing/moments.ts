import { attempt, TclError } from "../../../common/errors.js";
import { leverageOf } from "../../../analytics/leverage.js";
import { moments, varianceSwapCurve } from "../../../analytics/moments.js";
import type { Argument, Result, ResultCell } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { MOMENTS_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";
import { tableOf } from "../../table.js";
import { yearsFrom } from "../../../market/text/quantities.js";

const MOMENT_FIELDS = ["mean", "vol", "skewness", "kurtosis"] as const;
const LEVERAGE_FIELDS = ["variance", "varianceOfVariance", "volOfVol", "covariance", "correlation"] as const;

/** Does the work once for each distinct maturity, since a range tends to repeat them. */
function onceForEach<T>(work: (maturity: number) => T): (maturity: number) => T | TclError {
  const known = new Map<number, T | TclError>();
  return (maturity) => {
    const answer = known.get(maturity) ?? attempt(() => work(maturity));
    known.set(maturity, answer);
    return answer;
  };
}

/** A row for each maturity. Where one fails as a whole, its error fills the row. */
function byMaturity<Field extends string>(
  fields: readonly Field[],
  maturity: Argument,
  work: (maturity: number) => Record<Field, ResultCell>,
): Result {
  const recordAt = onceForEach(work);
  const maturities = new Operand("maturity", maturity, yearsFrom);
  const { height, width } = shapeOf([maturities], fields.length + 1);
  const records = Array.from({ length: height * width }, (_, place) => {
    const years = attempt(() => maturities.at(Math.floor(place / width), place % width));
    const found = years instanceof TclError ? years : recordAt(years);
    const cells =
      found instanceof TclError ? Object.fromEntries(fields.map((field) => [field, found])) : found;
    return { maturity: years, ...cells };
  });
  return tableOf<string>(["maturity", ...fields], records);
}

export function MOMENTS(model: Argument, maturity: Argument, options?: Argument): Result {
  const given = modelFrom(model);
  return new Options(options, MOMENTS_OPTIONS).choice("view", ["moments", "leverage"]) === "leverage"
    ? byMaturity(LEVERAGE_FIELDS, maturity ?? 0, (years) => leverageOf(given, years))
    : byMaturity(MOMENT_FIELDS, maturity, (years) => moments(given, years));
}

export function VARSWAP(model: Argument, maturity: Argument): Result {
  const strikeAt = onceForEach(varianceSwapCurve(modelFrom(model)));
  const maturities = new Operand("maturity", maturity, yearsFrom);
  return fillGrid(
    shapeOf([maturities]),
    (row, column) => maturities.at(row, column),
    (years) => years.map(strikeAt),
  );
}
