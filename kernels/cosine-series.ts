/**
 * Cosine series on the midpoints of N equal cells, for N a power of 2. With θⱼ = π(j + ½)/N,
 *
 *     analysis:   fⱼ = Σₖ aₖ·cos(k·θⱼ)          synthesis:   gⱼ = Re Σₖ cₖ·exp(i·k·θⱼ)
 *
 * `width` series, a multiple of 4, lie side by side at each point and at each frequency. One Fourier transform carries
 * two, as its real and imaginary parts. `values` has room for 2N points, and `turns` holds 3N powers of exp(iπ/2N).
 */
import { fromFrequencies, toFrequencies } from "./fft";
import { Address, at, minus, NUMBER, plus, times, turnedIm, turnedRe, twiceAt, VECTOR } from "./vectors";

/** Where a transform of this length keeps the frequency k: at k with its bits reversed. */
function placeOf(k: u32, length: i32): i32 {
  k = ((k & 0x55555555) << 1) | ((k >> 1) & 0x55555555);
  k = ((k & 0x33333333) << 2) | ((k >> 2) & 0x33333333);
  k = ((k & 0x0f0f0f0f) << 4) | ((k >> 4) & 0x0f0f0f0f);
  k = (rotl(k, 8) & 0x00ff00ff) | (rotr(k, 8) & 0xff00ff00);
  return k >> (clz(length) + 1);
}

/** Writes the real coefficients aₖ. With the odd points put last, in reverse, a transform of length N will do (Makhoul 1980). */
export function analyse(values: Address, coefficients: Address, size: i32, width: i32, turns: Address): void {
  const point = width * NUMBER;
  const half = point >> 1;
  const work = values + size * point;
  for (let j = 0; j < size; j++) {
    const to = work + (j & 1 ? size - 1 - (j >> 1) : j >> 1) * point;
    for (let n = 0; n < point; n += VECTOR) v128.store(to + n, at(values + j * point + n));
  }
  toFrequencies(work, size, point, turns, 4 * VECTOR);
  for (let k = 0, out = coefficients; k < size; k++, out += point) {
    const scale = f64x2.splat((k === 0 ? 0.5 : 1) / f64(size));
    const cos = times(scale, twiceAt(turns + k * VECTOR));
    const sin = times(scale, twiceAt(turns + k * VECTOR + NUMBER));
    const up = work + placeOf(k, size) * point;
    const down = work + placeOf(size - k, size) * point;
    for (let re = 0, im = half; re < half; re += VECTOR, im += VECTOR) {
      v128.store(
        out + re,
        turnedRe(plus(at(up + re), at(down + re)), minus(at(down + im), at(up + im)), cos, sin),
      );
      v128.store(
        out + im,
        turnedRe(plus(at(up + im), at(down + im)), minus(at(up + re), at(down + re)), cos, sin),
      );
    }
  }
}

/** The real parts, and the imaginary parts, of two neighbouring complex numbers. */
function realPartsAt(address: Address): v128 {
  return f64x2.shuffle(at(address), at(address + VECTOR), 0, 2);
}

function imaginaryPartsAt(address: Address): v128 {
  return f64x2.shuffle(at(address), at(address + VECTOR), 1, 3);
}

/** Writes the values from the complex coefficients cₖ, each multiplied first by its frequency's factor. */
export function synthesise(
  coefficients: Address,
  factors: Address,
  values: Address,
  size: i32,
  width: i32,
  turns: Address,
): void {
  const point = width * NUMBER;
  const half = point >> 1;
  for (let k = 0; k < size; k++) {
    // Each wave is half at k and half at −k. For k = 0 those are one place, which takes all of the real part.
    const factorRe = times(f64x2.splat(k === 0 ? 1 : 0.5), twiceAt(factors + k * VECTOR));
    const factorIm = times(f64x2.splat(k === 0 ? 1 : 0.5), twiceAt(factors + k * VECTOR + NUMBER));
    const turn = turns + k * VECTOR;
    const cos = turnedRe(factorRe, factorIm, twiceAt(turn), twiceAt(turn + NUMBER));
    const sin = turnedIm(factorRe, factorIm, twiceAt(turn), twiceAt(turn + NUMBER));
    const up = values + placeOf(k, 2 * size) * point;
    const down = values + placeOf(2 * size - k, 2 * size) * point;
    for (let n = 0, p = coefficients + 2 * k * point; n < half; n += VECTOR, p += 2 * VECTOR) {
      const q = p + point;
      const pRe = turnedRe(realPartsAt(p), imaginaryPartsAt(p), cos, sin);
      const qRe = turnedRe(realPartsAt(q), imaginaryPartsAt(q), cos, sin);
      const pIm = k === 0 ? f64x2.splat(0) : turnedIm(realPartsAt(p), imaginaryPartsAt(p), cos, sin);
      const qIm = k === 0 ? f64x2.splat(0) : turnedIm(realPartsAt(q), imaginaryPartsAt(q), cos, sin);
      v128.store(up + n, minus(pRe, qIm));
      v128.store(up + n + half, plus(qRe, pIm));
      v128.store(down + n, plus(pRe, qIm));
      v128.store(down + n + half, minus(qRe, pIm));
    }
  }
  memory.fill(values + placeOf(size, 2 * size) * point, 0, point);
  fromFrequencies(values, 2 * size, point, turns, 2 * VECTOR);
}
