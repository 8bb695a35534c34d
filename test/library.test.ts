import { expect, test } from "vitest";
import * as tcl from "../src/index.js";
import { sampleChain } from "../src/sheet/sample.js";
import { expectNear } from "./support.js";

test("the typed core reads quotes, fits, writes the model and prices from it", () => {
  const { quotes } = tcl.readQuotes(sampleChain(), {});
  const fit = tcl.calibrate(tcl.parseSpecification("Bates"), quotes);
  const model = tcl.parseModel(tcl.formatModel(fit.model));
  expect(model.values).toEqual(fit.model.values);
  tcl.modelImpliedVols(model, quotes).forEach((vol, i) => expectNear(vol, quotes[i].iv, 0.03));
});

test("its characteristic function is a complex.js number", () => {
  const value = tcl.characteristicFunction(tcl.parseModel("BS(sigma=0.2)"), 3, 0.75);
  expectNear(value.abs(), Math.exp(-0.02 * 9 * 0.75), 1e-15);
});
