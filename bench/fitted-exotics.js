/** Americans and exotics on the raw SPY chain, under its own fits and market. */
import { CALIBRATE, EXOTIC, GREEKS, MARKET, PRICE, SCENARIO } from "tcl-excel/sheet";
import { inAddIn } from "./browser.js";
import { dataRows, figure, medianTime } from "./measure.js";
import { alone } from "./memory.js";
import { inQ } from "./quantlib.js";

const MOST_MB = 300;
const EXPIRIES = ["2023-09-29", "2023-10-20", "2023-11-17", "2023-12-15", "2024-03-15"];
const STRIKES = Array.from({ length: 100 }, (_, i) => [400 + i]);
const PUTS = [STRIKES, EXPIRIES[1], null, null, "american put"];
const BOOK = [
  ["type", "strike", "expiry", "quantity"],
  ...EXPIRIES.flatMap((expiry) =>
    [420, 435, 445, 450, 460, 470].map((strike) => [
      strike > 450 ? "american call" : "american put",
      strike,
      expiry,
      1,
    ]),
  ),
];
const SPOTS = [["spot"], ...Array.from({ length: 11 }, (_, i) => [(i - 5) / 50])];
const VOLS = [["vol", -0.04, -0.02, 0, 0.02, 0.04]];
const BARRIER = "product=barrier; type=put; strike=450; maturity=1; dates=252; barrier=380; kind=down-out";
const AUTOCALL =
  "product=autocall; strike=450; maturity=2; dates=8; trigger=450; couponBarrier=360; barrier=315; coupon=0.02";

function fitted(model) {
  const quotes = dataRows("raw/spy_2023-09-14_cboe.csv");
  return [CALIBRATE(model, quotes), MARKET(quotes)];
}

/** The memory is the peak of a process that makes just this call. */
const row = (name, model, mostQ, runs, call, ...rest) => ({
  name: `${name}, ${model} on SPY`,
  needsData: true,
  run() {
    const args = [...fitted(model), ...rest];
    const { measured, target, met } = inQ(
      medianTime(runs, () => call(...args)),
      mostQ,
    );
    const { mb } = alone(JSON.stringify(args), `${call.name}(...input)`);
    return {
      measured: `${measured}, ${figure(mb)} MB`,
      target: `${target}, ${MOST_MB} MB`,
      met: met && mb < MOST_MB,
    };
  },
});

async function gridOverWorkers() {
  const args = [...fitted("JH-SMILE"), BOOK, SPOTS, VOLS];
  const timeCall = async (given) => {
    const began = performance.now();
    await globalThis.CustomFunctions._association.mappings.SCENARIO(...given, {});
    return performance.now() - began;
  };
  return inQ(await inAddIn((page) => page.evaluate(timeCall, args)), 60);
}

export const FITTED_EXOTICS = [
  row("One American put", "JH-TERM", 3, 6, PRICE, 450, ...PUTS.slice(1)),
  row("100 American strikes", "JH-SMILE", 5, 6, PRICE, ...PUTS),
  row("The same with five Greeks", "JH-SMILE", 15, 6, GREEKS, ...PUTS, "delta, gamma, vega, theta, rho"),
  row("30 Americans over 11 × 5 spots and vols", "JH-SMILE", 60, 1, SCENARIO, BOOK, SPOTS, VOLS),
  { name: "Chromium: the same grid on SPY, over the workers", needsData: true, run: gridOverWorkers },
  row("A one-year daily barrier", "JH-SMILE", 5, 6, EXOTIC, BARRIER),
  row("A two-year autocall with its Greeks", "JH-TERM", 3, 6, EXOTIC, AUTOCALL, null, null, "view=detail"),
];
