// A user of the installed package. It is compiled and run outside the checkout.

import { characteristicFunction, type Model, parseModel, priceOptions } from "tcl-excel";
import { PRICE, type Result } from "tcl-excel/sheet";

const model: Model = parseModel("BS(sigma=0.2)");
const [core] = priceOptions(model, [{ type: "call", strike: 100, maturity: 1, forward: 100, discount: 1 }]);
const sheet: Result = PRICE("BS(sigma=0.2)", 100, 100, 1);

export function misuses(): void {
  // @ts-expect-error A model is not text. This would compile if the types were lost.
  priceOptions("BS", []);
  // @ts-expect-error PRICE needs its arguments.
  PRICE();
  // @ts-expect-error The complex number keeps its own package's type.
  characteristicFunction(model, 1, 1).re.toUpperCase();
}

console.log(JSON.stringify([core, sheet[0][0]]));
