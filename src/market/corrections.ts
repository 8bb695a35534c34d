/** The user's corrections of what a table's columns hold, by position counting from 1. */
import { quoted } from "../common/names.js";

type Corrections = Readonly<Record<number, string>>;

/** As the user would type them: "columns=1:date,5:close". */
export function columnsText(columns: Corrections, option: string = "columns"): string {
  const entries = Object.entries(columns).map(([position, field]) => `${position}:${field}`);
  return `${option}=${entries.join(",")}`;
}

/** The message for the first correction that cannot be applied. `advice` lists the fields that it suggests. */
export function faultInCorrections(
  columns: Corrections,
  width: number,
  fields: readonly string[],
  advice: string,
  option: string = "columns",
): string | undefined {
  for (const [position, field] of Object.entries(columns)) {
    if (!/^[1-9]\d*$/.test(position) || Number(position) > width)
      return `${option}: there is no column ${quoted(position)}. Count from 1 to ${width}.`;
    if (field !== "ignore" && !fields.includes(field))
      return `${option}: ${quoted(field)} is not a field. Use ${advice} or ignore.`;
  }
  return undefined;
}
