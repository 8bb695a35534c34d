import type { VNode } from "preact";
import { cellText, type PlainCell } from "../../../functions/workers/protocol.js";
import { type PeriodRow, periodRowIn } from "../../../src/models/schedule/names.js";
import { Disclosure } from "../../ui/disclosure.js";
import { counted, significant } from "../../ui/format.js";
import { type Block, parametersIn } from "./block.js";

function shown(cell: PlainCell, digits: number): string {
  if (typeof cell === "number") return significant(cell, digits);
  return typeof cell === "string" ? cell : "n/a";
}

function Estimates({ caption, parameters }: { caption: string; parameters: Block }): VNode {
  return (
    <table class="figures">
      <caption>{caption}</caption>
      <thead>
        <tr>
          <th scope="col">Name</th>
          <th scope="col" class="number">
            Value
          </th>
          <th scope="col" class="number">
            Standard error
          </th>
        </tr>
      </thead>
      <tbody>
        {parameters.map(([name, value, error]) => (
          <tr>
            <th scope="row">{cellText(name)}</th>
            <td class="number">{shown(value, 4)}</td>
            <td class="number">{shown(error, 2)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A model may have dozens of paces and layers, which are folded away so that the model's own parameters stand out. */
export function ParameterTable({ block }: { block: Block }): VNode {
  const all = parametersIn(block);
  const rowsOf = (kind?: PeriodRow): Block => all.filter(([name]) => periodRowIn(cellText(name)) === kind);
  const [paces, layers] = [rowsOf("pace"), rowsOf("layer")];
  const values = paces.map(([, value]) => Number(value));
  const [slowest, fastest] = [Math.min(...values), Math.max(...values)].map((pace) => significant(pace, 3));
  return (
    <>
      <Estimates caption="Parameters" parameters={rowsOf(undefined)} />
      {paces.length > 0 && (
        <Disclosure summary={`${counted(paces.length, "pace")}, from ${slowest} to ${fastest}`}>
          <Estimates caption="Paces" parameters={paces} />
        </Disclosure>
      )}
      {layers.length > 0 && (
        <Disclosure summary={`The layer, in ${counted(layers.length, "period")}`}>
          <ul class="notes">
            {layers.map(([name, parts]) => (
              <li>
                <b>{cellText(name)}</b> {cellText(parts)}
              </li>
            ))}
          </ul>
        </Disclosure>
      )}
    </>
  );
}
