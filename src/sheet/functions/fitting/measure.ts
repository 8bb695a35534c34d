/** RISKNEUTRAL and PREMIA. */
import { noteText } from "../../../common/notes.js";
import { implausiblePremium, premiumPhrase } from "../../../estimation/premium.js";
import { measureChangeOf, premiaOf, riskNeutralOf } from "../../../models/measure.js";
import type { Model } from "../../../models/model.js";
import type { Values } from "../../../models/parameter.js";
import { type Argument, type Result, rowsOf } from "../../arguments/argument.js";
import { blockOf, modelFrom } from "../../arguments/model-argument.js";
import { Options } from "../../arguments/options.js";

function premiaFrom(model: Model, premia: Argument): Values {
  const names = measureChangeOf(model).premia;
  const chosen = new Options(premia, names, "premia");
  const given = names.map((name) => [name, chosen.number(name, -1e9, 1e9)] as const);
  return Object.fromEntries(given.filter((entry): entry is [string, number] => entry[1] !== undefined));
}

export function RISKNEUTRAL(model: Argument, premia?: Argument): Result {
  const physical = modelFrom(model);
  return blockOf(riskNeutralOf(physical, premiaFrom(physical, premia)));
}

/**
 * The block's note on the equity premium, and a warning if that is implausible, in one row to keep the spill short.
 * The note is repeated only if it quotes this very figure. Otherwise the block or its premia have changed since.
 */
function remarksOn(equity: number, model: Argument): string {
  const carried = rowsOf(model)
    .flat()
    .find((cell) => typeof cell === "string" && cell.includes(premiumPhrase(equity)));
  const implausible = implausiblePremium(equity);
  return [carried, implausible && noteText(implausible)].filter(Boolean).join(" ");
}

export function PREMIA(model: Argument, premia?: Argument): Result {
  const physical = modelFrom(model);
  const { equity, normal, jump, volatility } = premiaOf(physical, premiaFrom(physical, premia));
  const { caveat } = measureChangeOf(physical);
  const notes = [caveat, remarksOn(equity, model)].flatMap((text) => (text ? [["note", text]] : []));
  return [...Object.entries({ equity, normal, jump, volatility }), ...notes];
}
