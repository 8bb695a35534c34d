/**
 * What is left of an exotic after some days with the spot held. Dates that pass see the held spot, and a right to
 * exercise that passes is not used. The maturity sees the scenario's own spot, as a European option's does.
 */
import { SAME_TIME } from "../curves/curves.js";
import type {
  Asian,
  Autocall,
  Barrier,
  Cliquet,
  Dates,
  Exotic,
  Lookback,
  Side,
} from "../valuation/old/exotic.js";
import { clipped, payoff } from "../valuation/old/expired.js";

export interface Leg {
  readonly contract: Exotic;
  readonly weight: number;
  /** The price at which a cliquet's running period began, if that was before today. */
  readonly periodStart?: number;
}

interface Remainder {
  /** The contracts that are still alive. */
  readonly legs?: readonly Leg[];
  /** Cash that has been paid, which earns no interest. */
  readonly paid?: number;
  /** Cash that is due at the maturity, given the scenario's spot. It depends on that only once the maturity has come. */
  readonly due?: (spot: number) => number;
}

export interface Seasoned extends Remainder {
  readonly type: "seasoned";
  /** The years that are left. */
  readonly maturity: number;
}

/** The time that has gone by. */
interface Passage {
  readonly heldSpot: number;
  readonly hasBegun: boolean;
  /** The years that are left. */
  readonly maturity: number;
  /** How many of the contract's dates have passed, apart from one at the maturity. */
  readonly passed: number;
  /** The other dates, in years from the new today. Once the maturity has come, a date that fell on it is 0. */
  readonly dates: Dates;
}

const only = (contract: Exotic): Remainder => ({ legs: [{ contract, weight: 1 }] });
const european = (type: Side, strike: number, maturity: number): Remainder =>
  only({ product: "european", type, strike, maturity });
const orMaturity = ({ dates, maturity }: Passage): Dates => (dates.length > 0 ? dates : [maturity]);

function barrierAfter(contract: Barrier, passage: Passage): Remainder {
  const { type, strike, barrier, kind, rebate = 0 } = contract;
  const { heldSpot, maturity } = passage;
  const hits = (spot: number): boolean => (kind.startsWith("down") ? spot <= barrier : spot >= barrier);
  const knocksIn = kind.endsWith("in");
  if (hits(heldSpot)) return knocksIn ? european(type, strike, maturity) : { paid: rebate };
  if (maturity === 0)
    return { due: (spot) => (hits(spot) === knocksIn ? payoff(type, spot, strike) : rebate) };
  return only({
    ...contract,
    maturity,
    dates: contract.dates === "continuous" ? "continuous" : orMaturity(passage),
  });
}

/** An Asian or a lookback with no fixing to wait for. `level` is its average or its extreme, given the final spot. */
function settled(
  { type, strike }: Asian | Lookback,
  { maturity, heldSpot }: Passage,
  level: (spot: number) => number,
): Remainder {
  if (strike !== undefined) return { due: (spot) => payoff(type, level(spot), strike) };
  return maturity > 0
    ? european(type, level(heldSpot), maturity)
    : { due: (spot) => payoff(type, spot, level(spot)) };
}

function asianAfter(contract: Asian, passage: Passage): Remainder {
  const { heldSpot, hasBegun, maturity, passed, dates } = passage;
  if (!hasBegun) return only(contract);
  const [scale, unscale] = contract.average === "geometric" ? [Math.log, Math.exp] : [Number, Number];
  const { fixed: earlier = 0, averageSoFar = heldSpot, includeSpot = false } = contract;
  const fixed = earlier + passed + Number(includeSpot);
  const sum = earlier * scale(averageSoFar) + (fixed - earlier) * scale(heldSpot);
  if (maturity > 0 && dates.length > 0) {
    const past = fixed > 0 ? { fixed, averageSoFar: unscale(sum / fixed) } : {};
    return only({ ...contract, maturity, dates, includeSpot: false, ...past });
  }
  return settled(contract, passage, (spot) =>
    unscale((sum + dates.length * scale(spot)) / (fixed + dates.length)),
  );
}

function lookbackAfter(contract: Lookback, passage: Passage): Remainder {
  const { heldSpot, hasBegun, maturity, dates } = passage;
  if (!hasBegun) return only(contract);
  const best = (contract.type === "call") === (contract.strike !== undefined) ? Math.max : Math.min;
  const extreme = best(contract.extreme ?? heldSpot, heldSpot);
  if (maturity > 0 && dates.length > 0) return only({ ...contract, maturity, dates, extreme });
  return settled(contract, passage, (spot) => (dates.length > 0 ? best(extreme, spot) : extreme));
}

/** Each period that has ended returned 0. Their clipped returns are banked, and the global limits move by as much. */
function cliquetAfter(
  contract: Cliquet,
  { heldSpot, hasBegun, maturity, passed, dates }: Passage,
): Remainder {
  if (!hasBegun) return only(contract);
  const { localFloor, localCap, globalFloor, globalCap, notional = 1 } = contract;
  const banked = passed * clipped(0, localFloor, localCap);
  if (maturity === 0 || dates.length === 0) {
    const last = (spot: number): number => dates.length * clipped(spot / heldSpot - 1, localFloor, localCap);
    return { due: (spot) => notional * clipped(banked + last(spot), globalFloor, globalCap) };
  }
  const less = (limit?: number): number | undefined => (limit === undefined ? undefined : limit - banked);
  const rest = { ...contract, maturity, dates, globalFloor: less(globalFloor), globalCap: less(globalCap) };
  return { legs: [{ contract: rest, weight: 1, periodStart: heldSpot }], due: () => notional * banked };
}

function autocallAfter(contract: Autocall, { heldSpot, maturity, passed, dates }: Passage): Remainder {
  const { strike, trigger, coupon, couponBarrier, barrier, memory, notional = 1 } = contract;
  const earns = heldSpot >= couponBarrier;
  if (passed > 0 && heldSpot >= trigger) return { paid: notional * (1 + (earns ? coupon : 0)) };
  const paid = earns ? passed * coupon * notional : 0;
  const missed = memory && !earns ? passed : 0;
  if (maturity === 0) {
    const isObserved = dates.length > 0;
    const lastCoupon = (spot: number): number =>
      isObserved && spot >= couponBarrier ? (missed + 1) * coupon : 0;
    const principal = (spot: number): number =>
      spot >= barrier || (isObserved && spot >= trigger) ? 1 : spot / strike;
    return { paid, due: (spot) => notional * (lastCoupon(spot) + principal(spot)) };
  }
  if (dates.length === 0) {
    const principal = {
      ...contract,
      maturity,
      dates: [maturity],
      coupon: 0,
      trigger: Math.max(trigger, barrier),
    };
    return { ...only(principal), paid };
  }
  const rest = { ...contract, maturity, dates };
  if (missed === 0) return { ...only(rest), paid };
  // Missed coupons come with the next one. A note that is called at its first coupon, less the same note
  // without a coupon, pays exactly one coupon on that date.
  const calledAtFirst = { ...rest, trigger: Math.min(trigger, couponBarrier), memory: false };
  const legs = [
    { contract: rest, weight: 1 },
    { contract: calledAtFirst, weight: missed },
    { contract: { ...calledAtFirst, coupon: 0 }, weight: -missed },
  ];
  return { legs, paid };
}

function remainderOf(contract: Exotic, passage: Passage): Remainder {
  const { maturity } = passage;
  switch (contract.product) {
    case "european":
    case "american":
    case "bermudan":
      if (maturity === 0 || contract.product === "european")
        return european(contract.type, contract.strike, maturity);
      return only({ ...contract, maturity, ...("dates" in contract && { dates: orMaturity(passage) }) });
    case "barrier":
      return barrierAfter(contract, passage);
    case "asian":
      return asianAfter(contract, passage);
    case "lookback":
      return lookbackAfter(contract, passage);
    case "cliquet":
      return cliquetAfter(contract, passage);
    case "autocall":
      return autocallAfter(contract, passage);
  }
}

export function seasoned(contract: Exotic, years: number, heldSpot: number): Seasoned {
  const left = (time: number): number => (time - years > SAME_TIME ? time - years : 0);
  const all = "dates" in contract && contract.dates !== "continuous" ? contract.dates : [];
  const dates = all.filter((time) => left(time) > 0 || time > contract.maturity - SAME_TIME).map(left);
  const maturity = left(contract.maturity);
  const passage = { heldSpot, hasBegun: years > 0, maturity, passed: all.length - dates.length, dates };
  return { type: "seasoned", maturity, ...remainderOf(contract, passage) };
}
