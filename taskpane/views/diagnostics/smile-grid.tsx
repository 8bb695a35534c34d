import type { VNode } from "preact";
import type { SmileReport } from "../../../src/reports/fit-report.js";
import { pathOf } from "../../ui/charts/line-chart.js";
import { linearScale } from "../../ui/charts/scale.js";
import { fixedPercent } from "../../ui/format.js";
import { smileCurves } from "./fit-charts.js";
import { expiryName } from "./quote-name.js";

/** In the drawing's own units, which are about a pixel each in a narrow pane. */
const [WIDTH, HEIGHT] = [52, 32];

function Thumbnail({ smile }: { smile: SmileReport }): VNode {
  const curves = smileCurves(smile);
  const points = curves.flatMap(({ points }) => points).filter(([, vol]) => Number.isFinite(vol));
  const across = linearScale(
    points.map(([strike]) => strike),
    0,
    WIDTH,
    1,
  );
  const up = linearScale(
    points.map(([, vol]) => vol),
    HEIGHT,
    0,
    1,
  );
  const [model, market] = curves.map((curve) => pathOf(curve, across, up));
  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
      <path class="chart-dots chart-series-2" d={market} />
      <path class="chart-line chart-series-1" d={model} />
    </svg>
  );
}

interface SmileGridProps {
  readonly smiles: readonly SmileReport[];
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
}

/** Every expiry's smile in small. They are radio buttons, so that 45 of them are one stop for the Tab key. */
export function SmileGrid({ smiles, chosen, onChoose }: SmileGridProps): VNode {
  const errors = smiles.map(({ ivrmse }) => ivrmse ?? Infinity);
  const worst = smiles.length > 1 ? errors.indexOf(Math.max(...errors)) : undefined;
  return (
    <figure class="chart">
      <figcaption>Every smile</figcaption>
      <div class="smile-grid" role="radiogroup" aria-label="Every smile">
        {smiles.map((smile, i) => {
          const error = smile.ivrmse === null ? "n/a" : fixedPercent(smile.ivrmse);
          return (
            <label class={i === worst ? "worst" : undefined}>
              <input
                type="radio"
                name="smile"
                aria-label={`${expiryName(smile)}: RMSE ${error}`}
                checked={i === chosen}
                onChange={() => onChoose(i)}
              />
              <b>{expiryName(smile).replace(/ days?/, "d")}</b>
              <Thumbnail smile={smile} />
              <span>{error}</span>
            </label>
          );
        })}
      </div>
      <p class="hint">
        Each has its own scale, and its RMSE below. The worst is underlined. Pick one to enlarge it.
      </p>
    </figure>
  );
}
