/** The Greeks that are slopes of a scenario's shifts, so that a book hedged in one shows no first-order P&L in that shift. */
import { cachedByValue } from "../common/cache.js";
import { orThrow } from "../common/errors.js";
import { blackVega } from "../engines/closed-form/black.js";
import { type Bucket, type Column, isBucket, type ShiftGreek } from "../engines/measures.js";
import { pathTimesOf } from "../instruments/instrument.js";
import { DECOMPOSITIONS, type OptionOnMarket } from "../instruments/option.js";
import { normalCdf } from "../math/special/normal.js";
import { shareAt, speedSlopes, tentOf } from "./buckets.js";
import { central, type Differ, differencesOf, type Solved, weightedSum } from "./differences.js";
import { modelAfter, type Move } from "./moves.js";
import { anchorOf, plainOptionIn } from "./smile-moves.js";
import { volsAt } from "./vol-shift.js";

/** Each is a share: `vol` of the at-the-money vol, for the skew too; `speed` of the clock's; and `slide` of a deviation. */
const ON_GRID = { vol: 0.01, speed: 0.02, slide: 0.05 };
const STEPS = {
  transform: { vol: 1e-3, speed: 2e-3, slide: 0.01 },
  "closed form": ON_GRID,
  induction: ON_GRID,
  simulation: { vol: 0.05, speed: 0.1, slide: 0.2 },
};

/** However wide the distribution, the spot is taken to move by no more than this share. */
const MOST_SLIDE = 0.1;

const stepsOf = ({ solution: { method, isExact } }: Solved): typeof ON_GRID =>
  STEPS[isExact ? "transform" : method];

/** Gives the cases' other Greeks, each of which is worked out once. */
type Known = (greek: "delta" | "gamma" | "vega@all") => Column;

const added = (...columns: Column[]): Column =>
  columns[0].map((_, i) =>
    weightedSum(
      columns.map(() => 1),
      columns.map((column) => column[i]),
    ),
  );

function blackScholesGreek(greek: "bsdelta" | "bsgamma", option: OptionOnMarket, vol: number): number {
  const { type, spot, strike, maturity, forward, discount, units = 1 } = option;
  const { claims, forwards } = DECOMPOSITIONS[type];
  const [k, s] = [Math.log(strike / forward), vol * Math.sqrt(maturity)];
  const size = (units * discount * forward) / spot;
  if (greek === "bsgamma") return (-size * claims * blackVega(k, s)) / (spot * s);
  // This form keeps the digits of a far call's delta.
  const d1 = s / 2 - k / s;
  return size * (forwards === 0 ? claims * normalCdf(-d1) : forwards + claims - claims * normalCdf(d1));
}

/**
 * Under sticky strikes a spot shift h also changes the clock's speed. With W(h) the value at that speed and today's spot,
 * bsdelta = delta + W′, and bsgamma = gamma + 2·(∂W/∂S)′ + W″.
 */
function stickyGreek(
  greek: "bsdelta" | "bsgamma",
  differ: Differ,
  solved: readonly Solved[],
  vols: Column,
  known: Known,
): Column {
  const anchors = solved.map(({ item: { instrument, curves } }) => ({
    maturity: instrument.maturity,
    k: Math.log(anchorOf(instrument, curves.spot) / curves.forward(instrument.maturity)),
  }));
  const ownVols = volsAt(differ.model, anchors);
  const plain = solved.map(({ item }, i) => {
    const [option, vol] = [plainOptionIn(item), ownVols[i]];
    return option && typeof vol === "number" ? blackScholesGreek(greek, option, vol) : undefined;
  });
  if (!plain.includes(undefined)) return plain as number[];

  const inSlide = (output: "price" | "delta", weightsFor: (step: number) => number[]): Column =>
    differencesOf(greek, differ, solved, (each, i) => {
      if (plain[i] !== undefined) return 0;
      const slide = Math.min(
        stepsOf(each).slide * orThrow(vols[i]) * Math.sqrt(anchors[i].maturity),
        MOST_SLIDE,
      );
      const [up, down] = weightsFor(slide * each.item.curves.spot);
      return {
        output,
        stencil: [
          [up, { slide }],
          [down, { slide: -slide }],
        ],
      };
    });
  const sum =
    greek === "bsdelta"
      ? added(
          known("delta"),
          inSlide("price", (step) => [0.5 / step, -0.5 / step]),
        )
      : added(
          known("gamma"),
          inSlide("delta", (step) => [1 / step, -1 / step]),
          inSlide("price", (step) => [1 / step ** 2, 1 / step ** 2]),
        );
  return sum.map((figure, i) => plain[i] ?? figure);
}

function bucketVega(bucket: Bucket, differ: Differ, solved: readonly Solved[], known: Known): Column {
  const { model, engine, buckets, revalue } = differ;
  const slopesFor = cachedByValue(Infinity, (key: string) => {
    const [tent, maturity, dates] = JSON.parse(key) as [ReturnType<typeof tentOf>, number, number[]];
    return speedSlopes(model, tent, maturity, dates);
  });
  return differencesOf(bucket, differ, solved, (each, i) => {
    const { instrument, curves } = each.item;
    const [tent, { maturity }] = [tentOf(bucket, buckets, curves), instrument];
    if (maturity <= (tent.before ?? 0)) return 0;
    // An option on the final price feels only the vol at its maturity.
    if (!("solve" in engine)) return weightedSum([shareAt(tent, maturity)], [known("vega@all")[i]]);
    const { ends, values } = slopesFor(JSON.stringify([tent, maturity, pathTimesOf(instrument, curves)]));
    const step = stepsOf(each).speed / Math.max(...values.map(Math.abs));
    const [up, down] = [step, -step].map((size): Move => ({
      speeds: { ends, values: values.map((slope) => 1 + size * slope) },
    }));
    // A barrier's formula needs a steady vol.
    if (!engine.supports(modelAfter(model, up), each.item))
      return revalue(model, [each.item], bucket, "induction")[0];
    return { output: "price", stencil: central(2 * step, up, down) };
  });
}

export function shiftGreekOf(
  greek: ShiftGreek,
  differ: Differ,
  solved: readonly Solved[],
  known: Known,
): Column {
  if (isBucket(greek)) return bucketVega(greek, differ, solved, known);
  const vols = volsAt(
    differ.model,
    solved.map(({ item }) => ({ maturity: item.instrument.maturity, k: 0 })),
  );
  if (greek === "bsdelta" || greek === "bsgamma") return stickyGreek(greek, differ, solved, vols, known);
  const shift = greek === "skew" ? "skew" : "vol";
  return differencesOf(greek, differ, solved, (each, i) => {
    const step = stepsOf(each).vol * orThrow(vols[i]);
    return { output: "price", stencil: central(2 * step, { [shift]: step }, { [shift]: -step }) };
  });
}
