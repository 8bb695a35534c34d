// Plain, term and smile, in names and in the report on a chain.

import { expect, test } from "vitest";
import { canTake, nameIn } from "../../src/reports/model-forms.js";
import { chainReport } from "../../src/reports/chain-report.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { listedChain, QUOTE_DATE } from "../pane/listed-chain.js";

test("a model with no transform takes the term clock in place of a layer", () => {
  expect(["HN-term", "CGMY-NLGARCH3-TERM"].map((name) => nameIn(name, "smile"))).toEqual([
    "HN-SMILE",
    "CGMY-NLGARCH3-TERM",
  ]);
  expect(canTake("CGMY-NLGARCH3", "smile")).toBe(false);
});

test("the report counts the quotes that each form fits, and says whether they are listed", () => {
  const { reading: plain } = chainReport("plain", listedChain());
  const { reading: smile } = chainReport("smile", listedChain());
  expect([plain, smile]).toMatchObject([
    { quotes: 24, expiries: 3, isListed: true },
    { quotes: 32, expiries: 4, isListed: true },
  ]);
  expect(chainReport("smile", sampleChain()).reading.isListed).toBe(false);
  expect(chainReport("plain", sampleChain(), null, null, null, "screen=on").reading.isListed).toBeUndefined();
  const panel = [...listedChain(), ...listedChain(QUOTE_DATE - 3).slice(1)];
  expect(chainReport("smile", panel).reading).toMatchObject({ quotes: 32, dates: 2 });
});
