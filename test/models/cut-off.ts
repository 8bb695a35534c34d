import { transformOf } from "../../src/models/model.js";
import { layOut } from "../../src/engines/fourier/layout.js";
import { invert } from "../../src/engines/fourier/inversion.js";
import { CLAIMS } from "../../src/engines/fourier/claims.js";
import { modelFrom } from "../../src/sheet/arguments/model-argument.js";

/**
 * Where a GARCH variance goes negative the integrals are cut off, and a value is promised only to 1e-5 of the forward.
 * This is that promise where the model's digitals are cut off at this maturity, and 0 everywhere else.
 */
export function cutOffAllowed(model, maturity) {
  const transform = transformOf(modelFrom(model));
  if (!transform.mayRegrow) return 0;
  const { kernel, growth } = CLAIMS.digital;
  const atTheMoney = layOut(Float64Array.of(0), Float64Array.of(maturity));
  const [{ cutOffs }] = invert(transform, atTheMoney, { kernels: [{ at: kernel }], growth });
  return cutOffs[0] > 1e-10 ? 1e-5 : 0;
}
