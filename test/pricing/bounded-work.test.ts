/** Where more work cannot improve a price, the pricer must stop. Work is counted in values of K, not in time. */
import { expect, test } from "vitest";
import { TclError } from "../../src/common/errors.js";
import { pricingTransformOf } from "../../src/models/model.js";
import { parseModel } from "../../src/models/specification.js";
import { layOut } from "../../src/engines/fourier/layout.js";
import { timeValueAt } from "../../src/engines/fourier/results.js";
import { Surface } from "../../src/engines/fourier/surface.js";

function priced(transform, k, maturity) {
  let values = 0;
  const counted = {
    ...transform,
    addCumulants(z, horizon, out) {
      values++;
      transform.addCumulants(z, horizon, out);
    },
  };
  const surface = new Surface(counted, layOut(Float64Array.of(k), Float64Array.of(maturity)));
  return { result: timeValueAt(surface, 0), values };
}

test("a transform that grows without bound is soon refused", () => {
  const growing = {
    addCumulants({ im: u }, _, out) {
      out.re[0] += 0.002 * u ** 2;
      out.im[0] += u ** 2;
    },
  };
  const { result, values } = priced(growing, 0, 1);
  expect(result).toBeInstanceOf(TclError);
  expect(values).toBeLessThan(3000);
});

test("normal jumps on a random clock are followed no further than their transform needs", () => {
  const model = parseModel("PSV1(sigma=0.1, gamma=-0.1, nu=0.2, y0=1, kappa=2, xi=1)");
  const { result, values } = priced(pricingTransformOf(model), -0.1, 1);
  expect(result).toBeGreaterThan(0);
  expect(values).toBeLessThan(400);
});
