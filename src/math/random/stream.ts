/**
 * Independent streams for simulation, from Blackman and Vigna's xoshiro128**, whose period is 2¹²⁸ − 1. Every draw
 * takes exactly one word and rises with it, so two nearby models that read one stream stay in step.
 */
import { normalDensity, normalQuantile } from "../special/normal.js";
import type { Random } from "./random.js";

/** MurmurHash3's finaliser: a bijection in which each bit of the input moves every bit of the output. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const GOLDEN_RATIO = 0x9e3779b9 | 0;
const WORD = 2 ** -32;

/** The normal quantile is a cubic on each of 2⁵ cells between one power of 2 and the next, which is good to 1e-8. */
const CELL_BITS = 5;
const CELLS = 1 << CELL_BITS;

/** Hermite's cubics, four coefficients to a cell. Octave k holds the tails from 2^−(k+2) to 2^−(k+1). */
function tabulateQuantiles(): Float64Array {
  const table = new Float64Array(32 * CELLS * 4);
  for (let octave = 0; octave < 32; octave++) {
    const width = 2 ** -(octave + 2) / CELLS;
    const ends = Array.from({ length: CELLS + 1 }, (_, cell) => -normalQuantile((CELLS + cell) * width));
    for (let cell = 0; cell < CELLS; cell++) {
      const rise = ends[cell + 1] - ends[cell];
      const [first, last] = [-width / normalDensity(ends[cell]), -width / normalDensity(ends[cell + 1])];
      const cubic = [ends[cell], first, 3 * rise - 2 * first - last, first + last - 2 * rise];
      table.set(cubic, 4 * (octave * CELLS + cell));
    }
  }
  return table;
}

const QUANTILES = tabulateQuantiles();

export class Stream implements Random {
  // A typed array holds whole words unboxed on every engine.
  private readonly state = new Int32Array(4);

  /** Moves to the start of the stream with this seed and index, both whole numbers. No two pairs share a state. */
  restart(seed: number, index: number): this {
    const { state } = this;
    const key = mix((seed + GOLDEN_RATIO) | 0) ^ mix((seed * WORD) | 0);
    state[0] = mix(key ^ mix((index + GOLDEN_RATIO) | 0));
    state[1] = mix((state[0] + key + GOLDEN_RATIO) | 0);
    state[2] = mix((state[1] + state[0] + GOLDEN_RATIO) | 0);
    state[3] = mix((state[2] + state[1] + GOLDEN_RATIO) | 0);
    return this;
  }

  uniform(): number {
    return ((this.word() >>> 0) + 0.5) * WORD;
  }

  normal(): number {
    const word = this.word();
    const sign = word >> 31;
    // The distance to the nearer end of the unit interval, in units of 2⁻³³.
    const tail = ((word ^ sign) << 1) | 1;
    const octave = Math.clz32(tail);
    const fraction = (tail << octave) << 1;
    const at = 4 * (octave * CELLS + (fraction >>> (32 - CELL_BITS)));
    const x = ((fraction << CELL_BITS) >>> 0) * WORD;
    const size = QUANTILES[at] + x * (QUANTILES[at + 1] + x * (QUANTILES[at + 2] + x * QUANTILES[at + 3]));
    return size * (-1 - 2 * sign);
  }

  private word(): number {
    const { state } = this;
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const d = state[3] ^ b;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    const scrambled = Math.imul(b, 5);
    return Math.imul((scrambled << 7) | (scrambled >>> 25), 9);
  }
}

/**
 * Restarts `side` from one draw of `random`. A method that takes an uncertain number of draws takes them from there,
 * so that it leaves `random` at the same place whatever its parameters are.
 */
export function branch(random: Random, side: Stream): Stream {
  return side.restart(0, Math.floor(random.uniform() / WORD));
}
