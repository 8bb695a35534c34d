/** A fit saves work in several ways, and none may change what it finds. */
import { describe, expect, test } from "vitest";
import { QuoteProblem } from "../../src/calibration/objective/problem.js";
import { transformMaker } from "../../src/calibration/objective/shared-solutions.js";
import { Target } from "../../src/calibration/objective/target.js";
import { descend, finalStopping } from "../../src/calibration/search/race.js";
import { refineFit } from "../../src/calibration/search/refine.js";
import { ParameterSpace } from "../../src/calibration/space/parameter-space.js";
import { modelImpliedVols, modelTypeNamed, readQuotes } from "../../src/index.js";
import { Complex } from "../../src/math/complex/complex.js";
import { Descent } from "../../src/math/optimise/least-squares.js";
import { stateNames } from "../../src/models/model.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { cumulantAt } from "../../src/models/transform.js";
import { CALIBRATE, MODEL } from "../../src/sheet/index.js";
import { cellOf, expectNear, marketRows, marketTest } from "../support.js";
import { ownQuotes } from "./own-prices.js";

const { quotes } = readQuotes(ownQuotes(MODEL("Heston")), {});
const defaultModel = (name) => {
  const type = modelTypeNamed(name);
  return { type, values: defaultsOf(type.parameters) };
};

describe("a fit's derivatives", () => {
  test.each(["Bates", "JH", "2SVFSE", "NIG-CIR2", "MJ-LGARCH3"])("are those of %s's own vols", (name) => {
    const { type, values } = defaultModel(name);
    const space = new ParameterSpace({ type, given: values }, {});
    const x = space.coordinatesOf([values]);
    const columns = new QuoteProblem(space, [new Target(quotes, "iv")]).evaluate(x).jacobian();
    const step = 1e-4;
    const volsAt = (axis, move) => {
      const moved = x.map((value, i) => (i === axis ? value + move : value));
      return modelImpliedVols({ type, values: space.valuesAt(moved, 0) }, quotes);
    };
    let worst = 0;
    columns.forEach((column, axis) => {
      if (space.isAtBound(x, axis)) return;
      const [down, up] = [volsAt(axis, -step), volsAt(axis, step)];
      const slopes = quotes.map((_, i) => (up[i] - down[i]) / (2 * step));
      const miss = Math.hypot(...slopes.map((slope, i) => slope - column.values[i]));
      worst = Math.max(worst, miss / Math.hypot(...slopes));
    });
    expect(worst).toBeLessThan(1e-3);
  });
});

describe("where a bumped model has no value", () => {
  const { type, values } = defaultModel("Heston");
  const broken = { addCumulants: (_, { count }, out) => out.fill(NaN, 0, count) };
  const fitWith = (transform) => {
    const space = new ParameterSpace({ type: { ...type, transform }, given: {} }, {});
    const start = space.coordinatesOf([{ ...values, rho: 0 }]);
    const problem = new QuoteProblem(space, [new Target(quotes, "iv")]);
    const descent = descend(Descent.from(problem, start), finalStopping(problem), 50);
    return { outcome: descent.outcome, rho: space.valuesAt(descent.x, 0).rho };
  };

  test("in its sketch alone, the model itself gives the slope", () => {
    const { outcome, rho } = fitWith((own) => ({ ...type.transform(own), sketch: broken }));
    expect(outcome).toBe("converged");
    expectNear(rho, values.rho, 1e-4);
  });

  test("at all, the fit does not claim to have converged", () => {
    expect(fitWith((own) => (own.rho === 0 ? type.transform(own) : broken)).outcome).toBe("blocked");
  });
});

describe("the solutions that a panel's dates share", () => {
  const dates = Array.from({ length: 8 }, (_, week) =>
    quotes.map((quote) => ({ ...quote, maturity: quote.maturity - week / 365 })),
  );

  // FVGSV2's K is not linear in its states, so it must not be read from a table.
  test.each(["JH", "2SVFSE", "VG-CIR2", "FVGSV2"])("give each date of %s its own K", (name) => {
    const { type, values } = defaultModel(name);
    const makeTransform = transformMaker(type, dates);
    const points = [new Complex(0.5, 0.3), new Complex(0.5, 12), new Complex(-0.5, 2)];
    dates.forEach((own, week) => {
      const states = stateNames(type).map((state, i) => [state, values[state] * (0.2 + week / (2 + i))]);
      const onDate = { ...values, ...Object.fromEntries(states) };
      for (const z of points) {
        for (const { maturity } of [own[0], own.at(-1)]) {
          const [shared, alone] = [makeTransform(onDate), type.transform(onDate)].map((transform) =>
            cumulantAt(transform, z, maturity),
          );
          expectNear(shared.minus(alone).abs(), 0, 1e-9, `week ${week}`);
        }
      }
    });
  });
});

test("a start just past the edge of what can be priced retreats to the edge, not to a worse basin", () => {
  // The cost has a poor minimum at 0, and falls from 2 on towards the edge at 4.
  const residualAt = (x) => (x < 1 ? 2 + x * x : 3 - 0.9 * (x - 1));
  const problem = {
    lower: [-5],
    upper: [5],
    sketched: () => undefined,
    costOfMissing: () => 0,
    evaluate: ([x]) =>
      x > 4
        ? undefined
        : {
            residuals: Float64Array.of(residualAt(x)),
            jacobian: () => [{ offset: 0, values: Float64Array.of(x < 1 ? 2 * x : -0.9) }],
          },
  };
  expectNear(refineFit(problem, [{ x: [4.1] }], () => {}, [{ x: [0] }]).x[0], 4, 0.02);
});

marketTest("a fit never ends on a model for which PRICE refuses a quote", () => {
  const block = CALIBRATE("JBNS", marketRows("tidy/spx_2026-04-14_bloomberg_grid.csv"));
  expect([cellOf(block, "ivrmse"), cellOf(block, "ape")].every(Number.isFinite)).toBe(true);
});
