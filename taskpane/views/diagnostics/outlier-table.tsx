import type { VNode } from "preact";
import type { OutlierReport } from "../../../src/reports/fit-report.js";
import { Disclosure } from "../../ui/disclosure.js";
import { counted, fixedPercent } from "../../ui/format.js";
import { QuoteName, type QuotesPlace } from "./quote-name.js";

/** A longer list stays folded until it is asked for. */
const MOST_UNFOLDED = 10;

interface OutlierTableProps extends QuotesPlace {
  readonly outliers: readonly OutlierReport[];
  readonly isPanel: boolean;
}

export function OutlierTable({ outliers, isPanel, ...place }: OutlierTableProps): VNode {
  if (outliers.length === 0) return <p class="hint">No quote was dropped as an outlier.</p>;
  return (
    <Disclosure
      summary={`Dropped: ${counted(outliers.length, "outlier")}`}
      isWanted={outliers.length <= MOST_UNFOLDED}
    >
      <table class="figures" aria-label="Outliers">
        <thead>
          <tr>
            <th scope="col">Quote</th>
            <th scope="col" class="number">
              Its vol
            </th>
            <th scope="col" class="number">
              Neighbours
            </th>
          </tr>
        </thead>
        <tbody>
          {outliers.map((outlier) => (
            <tr>
              <QuoteName quote={outlier} showsDate={isPanel} {...place} />
              <td class="number">{fixedPercent(outlier.iv)}</td>
              <td class="number">{fixedPercent(outlier.neighbourIv)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Disclosure>
  );
}
