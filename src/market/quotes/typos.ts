/** Finds the cells of a vol grid that were typed over with their neighbour's value. */
import { show } from "../../common/errors.js";
import { counted, fault, type Ledger } from "../ledger.js";
import { byExpiry, type Listing } from "./listings.js";

/** No surface has a vol this factor above, or below, those of both the expiries around it. */
const SPIKE = 1.2;

/** The vols that stand out from the expiries on both sides, and equal that of a neighbouring strike. */
function typosIn(listings: readonly Listing[]): Listing[] {
  const smiles = byExpiry(listings);
  return smiles.flatMap((smile, t) => {
    const around = [smiles[t - 1], smiles[t + 1]];
    if (around.some((other) => other?.length !== smile.length || other[0].date !== smile[0].date)) return [];
    return smile.filter(({ iv = NaN }, k) => {
      const ratios = around.map((other) => iv / (other[k].iv ?? NaN));
      const isSpike = ratios.every((ratio) => ratio > SPIKE) || ratios.every((ratio) => ratio < 1 / SPIKE);
      return isSpike && [smile[k - 1]?.iv, smile[k + 1]?.iv].includes(iv);
    });
  });
}

/** Warns of mistyped vols. They are marked to be dropped only if the user has turned the screen on. */
export function withTyposMarked(
  listings: readonly Listing[],
  screen: boolean,
  ledger: Ledger,
): readonly Listing[] {
  const typos = new Set(typosIn(listings));
  if (typos.size === 0) return listings;
  const [{ row, strike }] = typos;
  ledger.warn(
    "mistyped-vols",
    `the grid has ${counted(typos.size, "vol")} equal to the next strike's and far from the expiries around, as on row ${row} at strike ${show(strike)}. ${screen ? "The screen drops" : "screen=on would drop"} such cells as mistyped.`,
  );
  if (!screen) return listings;
  return listings.map((listing) =>
    typos.has(listing)
      ? { ...listing, fault: fault("mistyped", "mistyped: repeats its neighbour") }
      : listing,
  );
}
