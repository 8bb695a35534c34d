import { strikesAtDeltas, strikesAtPrices, type StrikeTarget } from "../../../analytics/strikes.js";
import { isBlankOrZero } from "../../../common/cells.js";
import { badInput, show } from "../../../common/errors.js";
import { isComputable, tooFarToCompute } from "../../../engines/fourier/engine.js";
import { optionOn } from "../../../instruments/option.js";
import { DELTA_CONVENTIONS } from "../../../market/quotes/chain.js";
import { numberFrom } from "../../../market/text/quantities.js";
import { onDate } from "../../../models/schedule/retiming.js";
import type { Argument, Result } from "../../arguments/argument.js";
import { fillGrid, Operand, shapeOf } from "../../arguments/broadcast.js";
import { contractsFrom } from "../../arguments/contracts.js";
import { marketIn } from "../../arguments/curves-argument.js";
import { modelFrom } from "../../arguments/model-argument.js";
import { STRIKE_OPTIONS } from "../../arguments/option-names.js";
import { Options } from "../../arguments/options.js";

/** A delta can be a little over 1, with a negative yield or a put's premium in it. From here on it is a percent. */
const LEAST_PERCENT = 2;

/** A delta as traders say it: 25 for 25%, a put's with or without its sign, and with no type a negative one for a put. */
function asDelta(sought: StrikeTarget, hasType: boolean): StrikeTarget {
  const size = Math.abs(sought.target);
  if (size >= 100)
    throw badInput(
      `target: ${show(sought.target)} is not a delta. Give one such as 25%, or add by=price if this is a price.`,
    );
  const type = !hasType && sought.target < 0 ? "put" : sought.type;
  const sign = type === "put" ? -1 : Math.sign(sought.target);
  return { ...sought, type, target: sign * (size >= LEAST_PERCENT ? size / 100 : size) };
}

export function STRIKE(
  model: Argument,
  spot: Argument,
  target: Argument,
  maturity: Argument,
  rate?: Argument,
  dividend?: Argument,
  type?: Argument,
  options?: Argument,
): Result {
  const parsed = onDate(modelFrom(model), marketIn(spot, rate, dividend)?.date);
  const chosen = new Options(options, STRIKE_OPTIONS);
  const isByPrice = chosen.choice("by", ["delta", "price"]) === "price";
  const convention = chosen.choice("delta", DELTA_CONVENTIONS);
  if (isByPrice && convention)
    throw badInput("options: delta= has no meaning with by=price. Remove one of them.");
  // The strike of 1 only holds the place of the one that is sought.
  const contracts = contractsFrom([spot, 1, maturity, rate, dividend, type]);
  const targets = new Operand("target", target, numberFrom);
  const hasType = new Operand("type", type, (cell) => !isBlankOrZero(cell));
  return fillGrid(
    shapeOf([targets, ...contracts.operands]),
    (row, column) => {
      const { curves, instrument } = contracts.at(row, column)!;
      const sought = { ...optionOn(curves, instrument), target: targets.at(row, column) };
      if (!isComputable(sought)) throw tooFarToCompute();
      // A blank target gives a blank, but a straddle with no delta is the market's at-the-money strike.
      if (sought.target === 0 && (isByPrice || sought.type !== "straddle")) return undefined;
      return isByPrice ? sought : asDelta(sought, hasType.at(row, column));
    },
    (cases) => (isByPrice ? strikesAtPrices(parsed, cases) : strikesAtDeltas(parsed, cases, convention)),
  );
}
