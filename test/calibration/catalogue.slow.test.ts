/** A quick sample of what `npm run sweep` checks for every model. */
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/math/random/random.js";
import { modelTypeNamed } from "../../src/models/catalogue.js";
import { CALIBRATE } from "../../src/sheet/index.js";
import { sampleChain } from "../../src/sheet/sample.js";
import { randomModel } from "../models/random-models.js";
import { cellOf, marketRows, marketTest } from "../support.js";
import { ownQuotes } from "./own-prices.js";

describe("never more than 1% worse than a model that it contains", () => {
  for (const chain of [
    ["BS", "VG", "CGMY", "CGMY-CIR"],
    ["NIG", "NIGSV1", "NTSSV1", "FNTSSV1"],
    ["Heston", "Bates", "Heston+Merton"],
    ["JH", "1SVFSE"],
    ["HN", "MJ-LGARCH1"],
  ]) {
    const expectNested = (quotes) => {
      const errors = chain.map((name) => cellOf(CALIBRATE(name, quotes), "ivrmse"));
      errors.slice(1).forEach((error, i) => expect(error, chain[i + 1]).toBeLessThan(1.01 * errors[i]));
    };
    const title = chain.join(" ⊂ ");
    test(`${title}, on the synthetic chain`, { timeout: 120_000 }, () => expectNested(sampleChain()));
    marketTest(`${title}, on the S&P 500`, () =>
      expectNested(marketRows("tidy/spx_2011-01-24_cboe_old.csv")),
    );
  }

  marketTest("even where that model's fit lies on the edge of what can be priced", () => {
    const quotes = marketRows("tidy/spx_2011-01-24_cboe_old.csv");
    const [inner, outer] = ["LS-CGARCH3", "LS-CGARCH4"].map((name) =>
      cellOf(CALIBRATE(name, quotes), "ivrmse"),
    );
    expect(outer).toBeLessThan(1.01 * inner);
  });
});

test.each(["Kou", "GH", "Meixner-QUAD", "NIG-GOU", "LSSV", "JH", "TCRDTS", "Heston2", "PSV1", "HN"])(
  "%s recovers its own prices to 0.01 vol points from its bare name",
  (name) => {
    const type = modelTypeNamed(name);
    const held = Object.entries(type.parameters).filter(([, { optional }]) => optional);
    const truth = randomModel(
      type,
      seededRandom(8),
      0.15,
      Object.fromEntries(held.map(([key, { value }]) => [key, value])),
    );
    expect(cellOf(CALIBRATE(name, ownQuotes(truth)), "ivrmse")).toBeLessThan(1e-4);
  },
);
