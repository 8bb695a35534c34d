import { describe, expect, test } from "vitest";
import { characteristicFunction } from "../../src/index.js";
import { CATALOGUE, modelTypeNamed } from "../../src/models/catalogue.js";
import { CIR } from "../../src/models/clocks/cir.js";
import { onClock } from "../../src/models/clocks/clock.js";
import { sumOfModels } from "../../src/models/composed/sum.js";
import { HESTON_NANDI } from "../../src/models/garch/heston-nandi.js";
import { CONSTANT } from "../../src/models/garch/intensities.js";
import { JUMP_TYPES } from "../../src/models/garch/jumps.js";
import { levyGarch } from "../../src/models/garch/levy-garch.js";
import { CGMY } from "../../src/models/levy/cgmy.js";
import { levyModelWithPhysical } from "../../src/models/levy/physical.js";
import { createModel, transformOf } from "../../src/models/model.js";
import { parseModel } from "../../src/models/specification.js";

const BS = modelTypeNamed("BS");

/** Under Black–Scholes, |E[exp(iX)]| at one year is exp(−σ²/2). */
function sigmaSeenIn(model) {
  const { re, im } = characteristicFunction(model, 1, 1);
  return Math.sqrt(-2 * Math.log(Math.hypot(re, im)));
}

describe("a model's values", () => {
  test("cannot be changed or replaced", () => {
    const model = parseModel("BS(sigma=0.2)");
    expect(() => (model.values.sigma = 0.4)).toThrow(TypeError);
    expect(() => (model.values = { sigma: 0.4 })).toThrow(TypeError);
    expect(transformOf(model)).toBe(transformOf(model));
  });

  test("are a copy, so the caller's object stays its own", () => {
    const values = { sigma: 0.2 };
    const model = createModel(BS, values);
    values.sigma = 0.4;
    expect(sigmaSeenIn(model)).toBeCloseTo(0.2, 12);
  });

  test.each([
    ["changed", () => ({ type: BS, values: { sigma: 0.2 } }), (model) => (model.values.sigma = 0.4)],
    ["replaced", () => ({ ...parseModel("BS(sigma=0.2)") }), (model) => (model.values = { sigma: 0.4 })],
    [
      "changed inside a frozen model",
      () => Object.freeze({ type: BS, values: { sigma: 0.2 } }),
      (model) => (model.values.sigma = 0.4),
    ],
  ])("are read afresh where they were made by hand and then %s", (_, make, change) => {
    const model = make();
    expect(sigmaSeenIn(model)).toBeCloseTo(0.2, 12);
    expect(transformOf(model)).toBe(transformOf(model));
    change(model);
    expect(sigmaSeenIn(model)).toBeCloseTo(0.4, 12);
  });
});

describe("parts whose parameters collide are refused", () => {
  const having = (part, name) => ({ ...part, parameters: { ...part.parameters, [name]: CIR.parameters.xi } });

  test.each([
    ["C", "CGMY-CIR would have two parameters named C."],
    ["m", "CGMY-CIR would have M and m, which read alike."],
    ["alpha", "CGMY-CIR would have alpha as an alias of Y, and a parameter named alpha."],
  ])("CGMY on a clock that has %s", (name, message) => {
    expect(() => onClock(CGMY, having(CIR, name))).toThrow(message);
  });

  test("a GARCH jump and the variance", () => {
    expect(() => levyGarch(having(JUMP_TYPES[0], "b"), HESTON_NANDI, CONSTANT)).toThrow(
      "parameters named b.",
    );
  });

  test("a process and its physical drift", () => {
    expect(() => levyModelWithPhysical(having(CGMY, "drift"))).toThrow("parameters named drift.");
  });

  test("terms that are added without suffixes", () => {
    expect(() => sumOfModels([BS, modelTypeNamed("Heston")])).toThrow("parameters named sigma.");
  });
});

test("every model still has `substitutes`, and one family for its kind", () => {
  const types = [...CATALOGUE, modelTypeNamed("Heston+NIG")].flatMap((type) => [
    type,
    ...(type.physical ? [type.physical] : []),
    ...(type.contains ?? []).map(({ inner }) => inner),
  ]);
  const families = new Map(types.map(({ kind, family }) => [kind, family]));
  for (const type of types) {
    expect(type.substitutes, type.name).toBe(type.reparameterisations);
    expect(type.family, type.name).toBe(families.get(type.kind));
  }
  expect(modelTypeNamed("Heston").substitutes.map(({ replaces }) => replaces)).toEqual(["theta"]);
  expect(modelTypeNamed("Heston2").family).toBe("Leverage");
});
