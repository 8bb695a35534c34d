import type { VNode } from "preact";
import type { SmileReport } from "../../../src/reports/fit-report.js";
import { type HeatCell, HeatMap } from "../../ui/charts/heat-map.js";
import { counted, fixedPercent } from "../../ui/format.js";
import { expiryName } from "./quote-name.js";

/** The edges of the bands of K/F, in percent. */
const EDGES = [85, 92, 98, 102, 108, 115];
const BANDS = [
  `<${EDGES[0]}`,
  ...EDGES.map((edge, i) => (i + 1 < EDGES.length ? `${edge}–\n${EDGES[i + 1]}` : `≥${edge}`)),
];
/** The colour scale spans at least this error, so that a good fit looks pale. */
const HALF_A_VOL_POINT = 0.005;

function cellOf({ points, forward }: SmileReport, band: number): HeatCell | undefined {
  const errors = points
    .filter(([strike]) => EDGES.filter((edge) => (100 * strike) / forward >= edge).length === band)
    .map(([, market, model]) => (model ?? NaN) - market);
  if (errors.length === 0) return undefined;
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  const worst = errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0);
  return {
    value: mean,
    detail: `${counted(errors.length, "quote")}; the largest miss is ${fixedPercent(worst)}`,
  };
}

function volPoints(error: number): string {
  if (Number.isNaN(error)) return "n/a";
  const size = Math.abs(100 * error).toFixed(1);
  return Number(size) === 0 ? size : `${error > 0 ? "+" : "−"}${size}`;
}

export function ErrorMap({ smiles }: { smiles: readonly SmileReport[] }): VNode {
  return (
    <HeatMap
      title="Errors by moneyness and maturity"
      xLabel="Strike / forward, %"
      yLabel="Expiry"
      columns={BANDS}
      rows={smiles.map((smile) => ({
        label: expiryName(smile),
        cells: BANDS.map((_, band) => cellOf(smile, band)),
      }))}
      format={volPoints}
      leastScale={HALF_A_VOL_POINT}
      legend="Mean of model less market, in vol points. Positive (orange) where the model is too high; negative (blue) where it is too low."
    />
  );
}
