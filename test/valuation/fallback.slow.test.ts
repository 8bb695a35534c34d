import { expect, test } from "vitest";
import { EXOTIC, MODEL } from "../../src/sheet/index.js";
import { expectNear, failureOf } from "../support.js";

test("a contract that is too much work for induction is simulated, unless induction was asked for", () => {
  const terms = "product=barrier; type=put; strike=100; maturity=20; dates=5000; barrier=60; kind=down-out";
  const priced = (options) => EXOTIC(MODEL("Heston"), 100, terms, 0.05, 0, `paths=2000; ${options}`);
  expect(failureOf(() => priced("method=induction")).message).toMatch(/^dates: there are too many/);
  const [, [price, , method]] = priced("view=detail");
  expect(method).toBe("simulation");
  expectNear(price, priced("method=simulation")[0][0], 0);
});
