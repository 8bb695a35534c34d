/** The WebAssembly loops against the sums that they stand for. */
import { describe, test } from "vitest";
import { run, workspace } from "../../src/math/kernels/kernels.js";
import { expectNear } from "../support.js";

const scatter = (array, seed) => array.forEach((_, i) => (array[i] = Math.sin(seed + 1.7 * i * i)));
const sumTo = (count, term) => Array.from({ length: count }, (_, n) => term(n)).reduce((a, b) => a + b);

describe.each([
  [16, 4],
  [32, 12],
])("%i points of %i series", (size, width) => {
  const angle = (k, j) => (Math.PI * k * (j + 0.5)) / size;
  function arrays() {
    const all = workspace(2 * size * width, 2 * size * width, 2 * size, 6 * size);
    all.forEach(scatter);
    all[3].forEach((_, n) => (all[3][n] = (n % 2 ? Math.sin : Math.cos)(((n >> 1) * Math.PI) / (2 * size))));
    return all;
  }

  test("the cosine series gives back the values", () => {
    const [values, coefficients, , turns] = arrays();
    const given = values.slice(0, size * width);
    run("analyse", values, coefficients, size, width, turns);
    given.forEach((value, at) => {
      const [j, series] = [Math.floor(at / width), at % width];
      expectNear(
        sumTo(size, (k) => coefficients[k * width + series] * Math.cos(angle(k, j))),
        value,
        1e-13,
      );
    });
  });

  test("synthesis is the real part of the sum of waves", () => {
    const [values, coefficients, factors, turns] = arrays();
    run("synthesise", coefficients, factors, values, size, width, turns);
    values.slice(0, size * width).forEach((value, at) => {
      const wave = (k) => {
        const [re, im] = coefficients.subarray(2 * (k * width + (at % width)));
        const phase = Math.atan2(im, re) + Math.atan2(factors[2 * k + 1], factors[2 * k]);
        const modulus = Math.hypot(re, im) * Math.hypot(factors[2 * k], factors[2 * k + 1]);
        return modulus * Math.cos(phase + angle(k, Math.floor(at / width)));
      };
      expectNear(value, sumTo(size, wave), 1e-12);
    });
  });
});

test.each([1, 4, 7])("a real matrix times a complex one of %i columns", (width) => {
  const [left, right, out] = workspace(3 * 5, 2 * 5 * width, 2 * 3 * width);
  [left, right].forEach(scatter);
  run("multiply", left, right, out, 3, 5, width);
  out.forEach((entry, at) => {
    const [row, part] = [Math.floor(at / (2 * width)), at % (2 * width)];
    expectNear(
      entry,
      sumTo(5, (p) => left[5 * row + p] * right[2 * width * p + part]),
      1e-14,
    );
  });
});
