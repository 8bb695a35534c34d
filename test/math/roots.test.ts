import { expect, test } from "vitest";
import { rootOf, rootsOf, searchFor } from "../../src/math/roots.js";
import { normalQuantile } from "../../src/math/special/normal.js";
import { expectNear } from "../support.js";

const FROM_ZERO = { start: 0, stride: 1 };

test.each([
  ["a smooth function", (x) => x ** 3 - 2, Math.cbrt(2)],
  ["a root far away", (x) => Math.atan(x + 1e6), -1e6],
  ["a flat root", (x) => (x - 0.3) ** 3, 0.3],
  ["a root beside a pole, past which it fails", (x) => (x < 0.7 ? 1 / (0.7 - x) - 1e4 : NaN), 0.6999],
  ["an infinite miss", (x) => Math.log(Math.max(x, 0) / 3), 3],
])("finds %s", (_, missAt, root) => expectNear(rootOf(missAt, FROM_ZERO).x, root, 1e-14 * Math.abs(root)));

test("a jump across 0 is located, and shows in the miss", () => {
  const { x, miss } = rootOf((x) => (x < Math.PI ? -1 : 2), FROM_ZERO);
  expectNear(x, Math.PI, 1e-14);
  expect(miss).toBe(1);
});

test("there is no root beyond the bounds, or where the function fails first", () => {
  expect(rootOf((x) => x - 5, { ...FROM_ZERO, high: 4 }).x).toBeNaN();
  expect(rootOf((x) => (x < 4 ? x - 5 : NaN), FROM_ZERO).x).toBeNaN();
});

test("searches share their rounds, and each keeps its own failure", () => {
  const [refused, failed] = [new Error("refused"), new Error("failed")];
  let rounds = 0;
  const roots = rootsOf(
    [searchFor(FROM_ZERO), refused, searchFor(FROM_ZERO), searchFor(FROM_ZERO)],
    (points) => {
      rounds++;
      return points.map(({ index, x }) => (index === 2 ? failed : x - index - 1));
    },
  );
  expect(roots).toMatchObject([{ x: 1 }, refused, failed, { x: 4 }]);
  expect(rounds).toBeLessThan(6);
});

test.each([
  [0.975, 1.959963984540054],
  [1e-10, -6.361340902404056],
])("the normal quantile of %f", (p, x) => expectNear(normalQuantile(p), x, 1e-13));
