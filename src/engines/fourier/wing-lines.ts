/**
 * A far option's price is lost in rounding on the central line. On the line through the integrand's saddle
 * point nothing cancels, and the price keeps its relative accuracy (Lord and Kahl 2007).
 */
import { real } from "../../math/complex/complex.js";
import { cumulantAt, type Transform } from "../../models/transform.js";

export interface WingLine {
  /** Re z: above 1 for the call wing, and below 0 for the put wing. */
  readonly line: number;
  /** K(line); infinite where the moment is. */
  readonly cumulant: number;
}

/**
 * Candidate lines lie on a geometric grid, at 2^(n/STEPS_PER_DOUBLING) from the kernel's pole, so that strikes can
 * share them. The distances run from ⅛ to 2³⁰, and the first search starts at 16.
 */
const STEPS_PER_DOUBLING = 32;
const NEAREST = -3 * STEPS_PER_DOUBLING;
const FURTHEST = 30 * STEPS_PER_DOUBLING;
const FIRST_GUESS = 4 * STEPS_PER_DOUBLING;

/** How far, as a logarithm, a line's integrand may stand above the best one's: about three digits lost. */
const SLACK = 7;
/** The search stops when a finer one could lower the logarithm of the peak by no more than about this. */
const FLAT_ENOUGH = 2;

/**
 * Chooses a line for each of the log-strikes `ks[index]`, and groups the indices by line. It works outwards from the
 * money, so that neighbours share one. A strike is left out if the model has no moment on its side.
 */
export function groupByWingLine(
  transform: Transform,
  tenor: number,
  start: number,
  ks: ArrayLike<number>,
  indices: readonly number[],
): Map<WingLine, number[]> {
  const calls = new SaddleSearch(transform, tenor, start, "call");
  const puts = new SaddleSearch(transform, tenor, start, "put");
  const byLine = new Map<WingLine, number[]>();
  for (const index of indices.slice().sort((a, b) => Math.abs(ks[a]) - Math.abs(ks[b]))) {
    const wing = (ks[index] < 0 ? puts : calls).lineFor(ks[index]);
    if (!wing) continue;
    const group = byLine.get(wing);
    if (group) group.push(index);
    else byLine.set(wing, [index]);
  }
  return byLine;
}

/** The logarithm of the integrand at u = 0, where it is largest. The saddle point is the line that minimises it. */
function logPeak({ line, cumulant }: WingLine, k: number): number {
  return cumulant + (1 - line) * k - Math.log(line * (line - 1));
}

/** Finds saddle points for one maturity and one wing. Each search starts where the last one ended. */
class SaddleSearch {
  private readonly candidates = new Map<number, WingLine>();
  private latest = FIRST_GUESS;
  private chosen?: WingLine;

  constructor(
    private readonly transform: Transform,
    private readonly tenor: number,
    private readonly start: number,
    private readonly side: "call" | "put",
  ) {}

  /** A line that suits k: the previous strike's, where that is good enough. Undefined if no moment exists. */
  lineFor(k: number): WingLine | undefined {
    const best = this.bestFor(k);
    if (best.cumulant === Infinity) return undefined;
    if (!this.chosen || logPeak(this.chosen, k) > logPeak(best, k) + SLACK) this.chosen = best;
    return this.chosen;
  }

  /** The peak is convex in the line, so a pattern search over the grid finds its minimum. */
  private bestFor(k: number): WingLine {
    const heightAt = (n: number): number =>
      n < NEAREST || n > FURTHEST ? Infinity : logPeak(this.candidate(n), k);
    let best = this.latest;
    // Come back inside the strip, where the moment is finite.
    while (heightAt(best) === Infinity && best > NEAREST) best = Math.max(best - STEPS_PER_DOUBLING, NEAREST);
    for (let stride = STEPS_PER_DOUBLING; stride >= 1;) {
      const [below, here, above] = [heightAt(best - stride), heightAt(best), heightAt(best + stride)];
      if (Math.min(below, above) < here) best += above < below ? stride : -stride;
      // By convexity, what is left to gain is at most the rise to the higher neighbour.
      else if (Math.max(below, above) - here < FLAT_ENOUGH || below - here < FLAT_ENOUGH / 2) break;
      else stride >>= 1;
    }
    this.latest = best;
    return this.candidate(best);
  }

  private candidate(n: number): WingLine {
    let known = this.candidates.get(n);
    if (!known) {
      const distance = 2 ** (n / STEPS_PER_DOUBLING);
      const line = this.side === "call" ? 1 + distance : -distance;
      const cumulant = cumulantAt(this.transform, real(line), this.tenor, this.start).re;
      known = { line, cumulant: Number.isFinite(cumulant) ? cumulant : Infinity };
      this.candidates.set(n, known);
    }
    return known;
  }
}
