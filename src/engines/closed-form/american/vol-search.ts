/** The search for the vol at which an American option has a given price. */

const [LOWEST_VOL, HIGHEST_VOL] = [1e-4, 50];
const MOST_STEPS = 60;

/**
 * The root of `missAt`, and the slope there; NaN if there is none. The premium for early exercise is never negative,
 * so the European vol, if there is one, is an upper bound. From it the secant method descends, and a step that leaves
 * the bracket is replaced by bisection. The search ends with a step under `lastStep` of the vol.
 */
export function searchVol(
  missAt: (vol: number) => number,
  europeanVol: number,
  europeanVega: number,
  lastStep: number,
): { vol: number; vega: number } {
  let [low, high] = [LOWEST_VOL, europeanVol || HIGHEST_VOL];
  let vol = europeanVol || 1;
  let miss = missAt(vol);
  let slope = europeanVega;
  for (let step = 0; step < MOST_STEPS && !Number.isNaN(miss); step++) {
    if (miss > 0) high = vol;
    else low = vol;
    const secant = vol - miss / slope;
    if (Math.abs(secant - vol) < lastStep * vol) return { vol: secant, vega: slope };
    const next = secant > low && secant < high ? secant : Math.sqrt(low * high);
    const nextMiss = missAt(next);
    [slope, vol, miss] = [(nextMiss - miss) / (next - vol), next, nextMiss];
  }
  return { vol: NaN, vega: NaN };
}
