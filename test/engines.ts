/** One engine at a time, for the tests of that engine. */
import { INDUCTION } from "../src/engines/induction/engine.js";
import { valueExotic } from "../src/index.js";
import { value } from "../src/valuation/value.js";

export const valueByInduction = (model, curves, contract, settings?) =>
  valueExotic(model, curves, contract, { ...settings, method: "induction" });

/** The terms are not checked, so they may be ones that only ageing gives, such as no dates left. */
export function valueBySimulation(model, curves, instrument, settings = {}) {
  const outputs = ["price", "error", ...(settings.greeks ? ["delta", "gamma", "vega"] : [])];
  const figures = value(model, [{ instrument, curves }], outputs, {
    ...settings,
    method: "simulation",
  }).flat();
  if (figures[0] instanceof Error) throw figures[0];
  return Object.fromEntries(outputs.map((output, i) => [output, Number(figures[i])]));
}

export const inductionApplies = (model, curves, instrument) =>
  INDUCTION.supports(model, { instrument, curves });
