/**
 * Many Fourier transforms at once, in place, for a length that is a power of 2. Each point takes `point` bytes: the real
 * parts of all the transforms, and then their imaginary parts. The frequencies are in bit-reversed order, which spares
 * the sorting. `turns` holds the powers of exp(2πi/length), `step` bytes apart.
 *
 * Each call takes two binary stages, and leaves the four quarters to calls of their own, which soon fit in the cache.
 */
import { Address, at, minus, NUMBER, plus, turnedIm, turnedRe, twiceAt, VECTOR } from "./vectors";

/** The transform of length 2, which is its own inverse. */
function mixNeighbours(x: Address, point: i32): void {
  for (let a = x; a < x + point; a += VECTOR) {
    const first = at(a);
    const second = at(a + point);
    v128.store(a, plus(first, second));
    v128.store(a + point, minus(first, second));
  }
}

/** Stores (re + i·im)/turn. */
function storeTurnedBack(to: Address, half: i32, re: v128, im: v128, turn: Address): void {
  v128.store(to, turnedIm(im, re, twiceAt(turn), twiceAt(turn + NUMBER)));
  v128.store(to + half, turnedRe(im, re, twiceAt(turn), twiceAt(turn + NUMBER)));
}

/** x ← Σₙ xₙ·exp(−2πi·nk/length). */
export function toFrequencies(x: Address, length: i32, point: i32, turns: Address, step: i32): void {
  if (length === 2) return mixNeighbours(x, point);
  const half = point >> 1;
  const quarter = (length >> 2) * point;
  for (let first = x, t = 0; first < x + quarter; first += point, t += step) {
    for (let a = first; a < first + half; a += VECTOR) {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const sumRe = plus(at(a), at(c));
      const gapRe = minus(at(a), at(c));
      const sumIm = plus(at(a + half), at(c + half));
      const gapIm = minus(at(a + half), at(c + half));
      const oddRe = plus(at(b), at(d));
      const turnIm = minus(at(d), at(b));
      const oddIm = plus(at(b + half), at(d + half));
      const turnRe = minus(at(b + half), at(d + half));
      v128.store(a, plus(sumRe, oddRe));
      v128.store(a + half, plus(sumIm, oddIm));
      storeTurnedBack(b, half, minus(sumRe, oddRe), minus(sumIm, oddIm), turns + 2 * t);
      storeTurnedBack(c, half, plus(gapRe, turnRe), plus(gapIm, turnIm), turns + t);
      storeTurnedBack(d, half, minus(gapRe, turnRe), minus(gapIm, turnIm), turns + 3 * t);
    }
  }
  if (length > 4)
    for (let n = 0; n < 4; n++) toFrequencies(x + n * quarter, length >> 2, point, turns, 4 * step);
}

function reTurnedAt(from: Address, half: i32, turn: Address): v128 {
  return turnedRe(at(from), at(from + half), twiceAt(turn), twiceAt(turn + NUMBER));
}

function imTurnedAt(from: Address, half: i32, turn: Address): v128 {
  return turnedIm(at(from), at(from + half), twiceAt(turn), twiceAt(turn + NUMBER));
}

/** Undoes `toFrequencies`, but for a factor of the length. */
export function fromFrequencies(x: Address, length: i32, point: i32, turns: Address, step: i32): void {
  if (length === 2) return mixNeighbours(x, point);
  const half = point >> 1;
  const quarter = (length >> 2) * point;
  if (length > 4)
    for (let n = 0; n < 4; n++) fromFrequencies(x + n * quarter, length >> 2, point, turns, 4 * step);
  for (let first = x, t = 0; first < x + quarter; first += point, t += step) {
    for (let a = first; a < first + half; a += VECTOR) {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const cRe = reTurnedAt(c, half, turns + t);
      const cIm = imTurnedAt(c, half, turns + t);
      const dRe = reTurnedAt(d, half, turns + 3 * t);
      const dIm = imTurnedAt(d, half, turns + 3 * t);
      const oddRe = plus(cRe, dRe);
      const oddIm = plus(cIm, dIm);
      const turnRe = minus(dIm, cIm);
      const turnIm = minus(cRe, dRe);
      const bRe = reTurnedAt(b, half, turns + 2 * t);
      const bIm = imTurnedAt(b, half, turns + 2 * t);
      const sumRe = plus(at(a), bRe);
      const gapRe = minus(at(a), bRe);
      const sumIm = plus(at(a + half), bIm);
      const gapIm = minus(at(a + half), bIm);
      v128.store(a, plus(sumRe, oddRe));
      v128.store(a + half, plus(sumIm, oddIm));
      v128.store(b, plus(gapRe, turnRe));
      v128.store(b + half, plus(gapIm, turnIm));
      v128.store(c, minus(sumRe, oddRe));
      v128.store(c + half, minus(sumIm, oddIm));
      v128.store(d, minus(gapRe, turnRe));
      v128.store(d + half, minus(gapIm, turnIm));
    }
  }
}
