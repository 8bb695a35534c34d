/** Log densities that keep their accuracy far into the tails, which a likelihood needs for its crashes. */
import { Complex, ONE } from "../math/complex/complex.js";
import type { Transform } from "../models/transform.js";
import { type Integrals, invert } from "../engines/fourier/inversion.js";
import { layOut } from "../engines/fourier/layout.js";
import { groupByWingLine, type WingLine } from "../engines/fourier/wing-lines.js";

/** A density that is less certain than this share of itself is worked out again, on a line of its own. */
const WANTED_ERROR = 1e-5;
/** One that is still less certain than this share is not given. */
const LARGEST_ERROR = 1e-3;

function densityIntegrals(transform: Transform, tenor: number, xs: Float64Array): Integrals {
  return invert(transform, layOut(xs, new Float64Array(xs.length).fill(tenor)), {
    kernels: [{ at: () => ONE }],
    growth: 0,
  })[0];
}

/** The Esscher transform that moves the wing's line to ½. It multiplies the density by exp((line − ½)x − K(line)). */
function tilted(transform: Transform, { line, cumulant }: WingLine): Transform {
  return {
    ...transform,
    addCumulants(z, horizon, out): void {
      transform.addCumulants(new Complex(z.re + line - 0.5, z.im), horizon, out);
      out.re[0] -= cumulant;
    },
    envelope: transform.envelope && tilted(transform.envelope, { line, cumulant }),
  };
}

/** NaN where a density cannot be computed. */
export function logDensities(transform: Transform, tenor: number, xs: Float64Array): Float64Array {
  const { values, errors } = densityIntegrals(transform, tenor, xs);
  const logs = values.map((value, i) => (errors[i] < LARGEST_ERROR * value ? Math.log(value) : NaN));
  const far = [...xs.keys()].filter(
    (i) => !(errors[i] < WANTED_ERROR * values[i]) && Number.isFinite(errors[i]),
  );

  for (const [wing, indices] of groupByWingLine(transform, tenor, 0, xs, far)) {
    const again = densityIntegrals(
      tilted(transform, wing),
      tenor,
      Float64Array.from(indices, (i) => xs[i]),
    );
    indices.forEach((i, j) => {
      const share = again.errors[j] / again.values[j];
      const isBetter =
        share > 0 && share < LARGEST_ERROR && (Number.isNaN(logs[i]) || share < errors[i] / values[i]);
      if (isBetter) logs[i] = Math.log(again.values[j]) + wing.cumulant - (wing.line - 0.5) * xs[i];
    });
  }
  return logs;
}
