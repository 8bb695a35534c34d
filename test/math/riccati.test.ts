import { Complex as Plain } from "complex.js";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/math/random.js";
import { CF } from "../../src/sheet/index.js";
import { expectNear } from "../support.js";

/** Heston's equations by Runge–Kutta, which takes no logarithm and so has no branch to get wrong. */
function hestonByRungeKutta({ v0, kappa, theta, sigma, rho }, z, maturity, steps) {
  const [c0, c1] = [z.mul(z.sub(1)).div(2), z.mul(rho * sigma).sub(kappa)];
  const slope = (b) => c0.add(c1.mul(b)).add(b.mul(b).mul(sigma ** 2 / 2));
  const h = maturity / steps;
  let [a, b] = [Plain.ZERO, Plain.ZERO];
  for (let step = 0; step < steps; step++) {
    const b2 = b.add(slope(b).mul(h / 2));
    const b3 = b.add(slope(b2).mul(h / 2));
    const b4 = b.add(slope(b3).mul(h));
    const mean = (f) =>
      f(b)
        .add(f(b2).add(f(b3)).mul(2))
        .add(f(b4))
        .mul(h / 6);
    [a, b] = [a.add(mean((value) => value.mul(kappa * theta))), b.add(mean(slope))];
  }
  return a.add(b.mul(v0)).exp();
}

test("Heston's closed form stays on the right branch, also where kappa < rho·sigma", () => {
  const random = seededRandom(5);
  for (let draw = 0; draw < 120; draw++) {
    const values = {
      v0: 0.02,
      kappa: random.uniform() ** 2,
      theta: 0.05,
      sigma: 0.3 + 2 * random.uniform(),
      rho: 1 - 2 * random.uniform() ** 2,
    };
    const [u, line, maturity] = [6 * random.uniform(), random.uniform(), 10 * random.uniform()];
    const [[re, im]] = CF([["model", "Heston"], ...Object.entries(values)], `${u}-${line}i`, maturity);
    expectNear(hestonByRungeKutta(values, new Plain(line, u), maturity, 2000).sub(re, im).abs(), 0, 1e-8);
  }
});

test("a Heston moment explodes when Andersen and Piterbarg say it does", () => {
  // For the second moment here, their proposition 3.1 gives arctan(1)·2/1 = π/2 years.
  const model = "Heston(v0=0.0001, kappa=0, theta=0, sigma=1, rho=0.5)";
  expect(CF(model, "-2i", Math.PI / 2 - 1e-3)[0][0]).toBeGreaterThan(1);
  for (const maturity of [Math.PI / 2 + 1e-3, 7, 30]) {
    for (const [cell] of CF(model, [["-2i"], ["1-2i"]], maturity)) expect(cell.code).toBe("#N/A");
  }
});
