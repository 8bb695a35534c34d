import { callForReport } from "../../../functions/workers/call.js";
import type { HistorySummary } from "../../../src/reports/history/reports.js";
import { FormulaFollower } from "../../shared/following/follower.js";
import { refreshed, type TableSource } from "../../shared/inputs/table-source.js";
import type { Services } from "../../shared/services.js";
import { FormStore } from "../../shared/state/form-store.js";
import { Task } from "../../shared/state/task.js";
import { type Estimate, runEstimate } from "./estimate.js";
import { chosenClose, DEFAULT_CHOICES, type HistoryChoices, termsOf, withClose } from "./form.js";

export interface EstimationState {
  readonly choices: HistoryChoices;
  readonly history?: TableSource;
  readonly quotes?: TableSource;
  readonly summary?: HistorySummary;
  /** That of a selected formula, or the answer to the form as it stands. Any change to the form removes it. */
  readonly estimate?: Estimate;
}

/** The History view's state, and all that the user can do to it. */
export class Estimation extends FormStore<EstimationState> {
  readonly estimating = new Task();
  /** It has a task of its own, so that a click in the sheet never cancels a long estimate. */
  readonly follower: FormulaFollower<"ESTIMATE", Estimate>;

  constructor(services: Services) {
    super(services, "history", { choices: DEFAULT_CHOICES });
    this.follower = new FormulaFollower(services.workbook, {
      names: ["ESTIMATE"],
      resultOf: async ({ origin, cell, values }, settings) => ({
        origin,
        cell,
        ...(await runEstimate(services.calculator, values, settings)),
      }),
      shown: () => this.value.estimate,
      show: (estimate) => this.update({ estimate }),
    });
  }

  useHistory(history: TableSource): void {
    this.revise({ history, summary: undefined });
    // A column that was chosen in one table means nothing in the next.
    const { options } = this.value.choices;
    if (chosenClose(options)) this.chooseOutput({ options: withClose(options, undefined) });
    void this.readNow();
  }

  useQuotes(quotes: TableSource | undefined): void {
    this.revise({ quotes });
    // With quotes, columns= is theirs and no longer the history's.
    if (/columns/i.test(this.value.choices.options)) void this.readNow();
  }

  /** The quotes that enter the estimate, as opposed to those that are only scored. */
  get fittedQuotes(): TableSource | undefined {
    return this.value.choices.fitsQuotes ? this.value.quotes : undefined;
  }

  /** Reads the closes from this column, counting from 1. */
  chooseClose(position: number): void {
    this.chooseFit({ options: withClose(this.value.choices.options, position) });
    void this.readNow();
  }

  async estimate(): Promise<void> {
    const { workbook, calculator } = this.services;
    const { choices, ...picked } = this.value;
    const source = picked.history;
    if (!source) return;
    this.revise({});
    const estimate = await this.estimating.run("Starting the estimate", async (settings) => {
      const history = await refreshed(workbook, source);
      const quotes = picked.quotes && (await refreshed(workbook, picked.quotes));
      settings.signal.throwIfAborted();
      this.update({ history, quotes });
      if (history !== source) void this.readNow();
      const args = [
        choices.model,
        history.rows,
        ...termsOf(choices),
        choices.fitsQuotes ? quotes?.rows : undefined,
      ];
      return { origin: history.name, ...(await runEstimate(calculator, args, settings, quotes?.rows)) };
    });
    if (!estimate) return;
    this.follower.ignoreCurrentSelection();
    this.follower.task.reset();
    this.update({ estimate });
  }

  protected revise(change: Partial<EstimationState>): void {
    this.estimating.reset();
    this.follower.task.reset();
    this.update({ ...change, estimate: undefined });
  }

  protected async readTable(): Promise<void> {
    const { history, choices, quotes } = this.value;
    if (!history) return;
    const summary = await this.reading.run("Reading the history", (settings) =>
      callForReport<HistorySummary>(
        this.services.calculator,
        "historySummary",
        [history.rows, choices.options, quotes !== undefined],
        settings,
      ),
    );
    if (summary || this.reading.value.problem) this.update({ summary });
  }
}
