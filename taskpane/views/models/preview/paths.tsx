// A few of a model's paths over a year, with the instantaneous vol along each.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Calculator } from "../../../../functions/workers/calculator.js";
import { call } from "../../../../functions/workers/call.js";
import { TRADING_DAYS } from "../../../../src/common/calendar.js";
import { percent } from "../../../ui/format.js";
import { type Curves, CurvesChart, curvesOf } from "./curves.js";
import { useLatest } from "./use-latest.js";

const SPOT = 100;
const DAYS = Array.from({ length: TRADING_DAYS + 1 }, (_, day) => day);
/** With more, the eye cannot match a path to its vol. */
const NAMES = ["Path 1", "Path 2", "Path 3"];
const CHART = { xLabel: "Trading day", isCompact: true };

function simulate(calculator: Calculator, model: string, options: string): Promise<Curves> {
  const years = [DAYS.map((day) => day / TRADING_DAYS)];
  const byDay = call(calculator, "SIMULATE", [model, SPOT, years, NAMES.length, null, null, options]).then(
    (paths) => paths[0].map((_, day) => paths.map((path) => path[day])),
  );
  return curvesOf(byDay, DAYS, NAMES);
}

/** The seed stays while a slider moves, so that what changes in the picture is the model's doing. */
export function Paths({ calculator, model }: { calculator: Calculator; model: string }): VNode {
  const [seed, setSeed] = useState(1);
  const wanted = `${model} ${seed}`;
  const draw = (show: string): Promise<Curves> => simulate(calculator, model, `seed=${seed}; show=${show}`);
  const latest = useLatest(wanted, () => Promise.all([draw("price"), draw("volatility")]));
  const [prices, vols] = latest?.answer ?? [];
  return (
    <div class="plot paths" aria-busy={latest?.key !== wanted}>
      <CurvesChart {...CHART} title="Sample paths" yLabel="Price" curves={prices} />
      {Array.isArray(prices) && (
        <>
          <CurvesChart
            {...CHART}
            title="Instantaneous vol"
            yLabel="Instant. vol"
            formatY={percent}
            curves={vols}
          />
          <button onClick={() => setSeed(seed + 1)}>New draw</button>
        </>
      )}
    </div>
  );
}
