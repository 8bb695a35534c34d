import { RecordStore } from "../calibrate/record-store.js";
import { placeOf } from "../calibrate/table-source.js";
import { Task } from "../calibrate/task.js";
import type { Services } from "../services.js";
import { holdsFit, parseFit } from "./formula.js";
import { fitModel, type Study, studyOf } from "./study.js";

/** Decides what the Diagnostics view shows: the latest fit of the pane, or that of the selected formula. */
export class Inspector extends RecordStore<{ readonly study?: Study }> {
  readonly task = new Task();
  /** A selection made before the pane's own fit must not displace that fit. */
  private selectionIsNewer = true;
  private isWatched = false;
  private looks = 0;

  constructor(private readonly services: Services) {
    super({});
    services.workbook.onSelectionChanged(() => {
      this.selectionIsNewer = true;
      if (this.isWatched) void this.followSelection();
    });
  }

  show(study: Study): void {
    this.looks++;
    this.selectionIsNewer = false;
    this.task.reset();
    this.update({ study });
  }

  /** Follows the selection until the returned function is called. */
  watch(): () => void {
    this.isWatched = true;
    if (this.selectionIsNewer) void this.followSelection();
    return () => (this.isWatched = false);
  }

  /** Turns to another model of the comparison. */
  async inspect(model: string): Promise<void> {
    const { study } = this.value;
    if (!study) return;
    const fit = await this.task.run("Fitting", (settings) =>
      fitModel(this.services.calculator, model, study.inputs, settings),
    );
    if (fit) this.update({ study: { ...study, fit } });
  }

  private async followSelection(): Promise<void> {
    const { workbook, calculator } = this.services;
    const look = ++this.looks;
    // Excel refuses while a cell is being edited. The selection moves when the edit ends, which asks again.
    const { source } = await workbook.selection().catch(() => ({ source: undefined }));
    if (look !== this.looks) return;
    this.selectionIsNewer = false;
    if (!source || !holdsFit(source.formula)) return;

    const origin = `the formula in ${placeOf(source.cell)}, as it was when selected`;
    // Another fit's charts must not stand beside this cell, whether its own arrive or not.
    if (this.value.study?.origin !== origin) this.update({ study: undefined });
    const study = await this.task.run("Reading the formula", async (settings) => {
      const { name, args } = parseFit(source.formula);
      const values = await Promise.all(
        args.map(async (argument) =>
          "value" in argument
            ? argument.value
            : (await workbook.read(argument.reference, source.cell.sheet)).rows,
        ),
      );
      return studyOf(calculator, origin, name, values, settings);
    });
    const { problem, wasCancelled } = this.task.value;
    if (study || problem || wasCancelled) this.update({ study });
  }
}
