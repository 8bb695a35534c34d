import type { VNode } from "preact";
import { cellText } from "../../../functions/workers/protocol.js";
import type { Verdict } from "../../../src/calibration/review/verdict.js";
import { MessageBar, type MessageKind } from "../../ui/message-bar.js";
import { cellIn } from "./block.js";
import { Doubts } from "./notes.js";
import { Percent } from "./percent.js";
import type { Fit } from "./study.js";

const GRADES: Record<Verdict["grade"], readonly [label: string, kind: MessageKind]> = {
  good: ["Good", "info"],
  "use with care": ["Use with care", "warning"],
  "do not use": ["Do not use", "error"],
};

function VerdictBar({ grade, reason }: Verdict): VNode {
  const [label, kind] = GRADES[grade];
  return (
    <MessageBar kind={kind}>
      <b class="verdict">{label}:</b> {reason}.
    </MessageBar>
  );
}

/** How good a fit is, and every reason to doubt it. */
export function FitSummary({ fit }: { fit: Fit }): VNode {
  const { block, annotations } = fit;
  const [inside, layer] = [cellIn(block, "insideSpread"), cellIn(block, "layerShare")];
  const moves = block.filter(([name]) => cellText(name).startsWith("move@"));
  return (
    <div role="status">
      {annotations.verdict && <VerdictBar {...annotations.verdict} />}
      <dl class="card headline">
        <div>
          <dt>Model</dt>
          <dd>{cellText(cellIn(block, "model"))}</dd>
        </div>
        <div>
          <dt>Vol RMSE</dt>
          <dd>
            <Percent cell={cellIn(block, "ivrmse")} />
          </dd>
        </div>
        <div>
          <dt>Price error</dt>
          <dd>
            <Percent cell={cellIn(block, "ape")} />
          </dd>
        </div>
        <div>
          <dt>Quotes</dt>
          <dd>{Number(cellIn(block, "quotes")).toLocaleString("en-US")}</dd>
        </div>
        {typeof inside === "number" && (
          <div>
            <dt>Inside the spread</dt>
            <dd>{Math.floor(100 * inside)}%</dd>
          </div>
        )}
        {layer !== undefined && (
          <div title="The layer's share of the at-the-money variance. The rest is the base model's.">
            <dt>Layer's share</dt>
            <dd>{typeof layer === "number" ? `${Math.round(100 * layer)}%` : "n/a"}</dd>
          </div>
        )}
        {moves.map(([name, move]) => (
          <div>
            <dt>{cellText(name).replace("move@", "Move on ")}</dt>
            <dd>
              <Percent cell={move} />
            </dd>
          </div>
        ))}
      </dl>
      <Doubts noun="fit" fitted={fit} />
    </div>
  );
}
