import { test } from "vitest";
import { seededRandom } from "../../src/math/random/random.js";
import { blackTimeValue, blackVega, impliedTotalVol } from "../../src/engines/closed-form/black.js";
import { expectNear } from "../support.js";

// k, s and the time value, by mpmath at 60 digits.
test.each([
  [0, 1e-6, 3.98942280401416e-7],
  [0.0001, 0.001, 0.0003509528620156659],
  [0.1, 0.2, 0.04148168846071833],
  [-0.3, 0.03, 1.9298110388025916e-26],
  [1, 0.05, 1.1290332270977223e-91],
  [-2, 1.5, 0.019261051200745415],
  [0.5, 9, 0.9999912869742306],
])("Black's formula and its inverse at k = %s, s = %s", (k, s, value) => {
  expectNear(blackTimeValue(k, s) / value, 1, 1e-12);
  expectNear(impliedTotalVol(k, value) / s, 1, 1e-12);
});

test("the implied vol is right to 1e-12 wherever the price's own rounding allows", () => {
  const random = seededRandom(2);
  for (let draw = 0; draw < 20_000; draw++) {
    const s = 1e-4 * 1.2e5 ** random.uniform();
    const k = Math.sign(random.normal()) * Math.min(s * 1e-3 * 3e4 ** random.uniform(), 30);
    const value = blackTimeValue(k, s);
    expectNear(
      impliedTotalVol(k, value),
      s,
      1e-12 * s + (4 * Number.EPSILON * value) / blackVega(k, s),
      `k ${k}:`,
    );
  }
});
