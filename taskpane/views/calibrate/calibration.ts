import { callForReport } from "../../../functions/workers/call.js";
import type { ChainReport, Reading } from "../../../src/reports/chain-report.js";
import { type Form, formOf, nameIn } from "../../../src/reports/model-forms.js";
import type { Suggestion } from "../../../src/reports/suggestion/race.js";
import { nameOf } from "../../shared/inputs/arguments.js";
import { refreshed, type TableSource } from "../../shared/inputs/table-source.js";
import { fitModel, type Study, studyOf } from "../../shared/results/study.js";
import type { Services } from "../../shared/services.js";
import { FormStore } from "../../shared/state/form-store.js";
import { Task } from "../../shared/state/task.js";
import {
  type Corrections,
  DEFAULT_CHOICES,
  type Facts,
  type FitChoices,
  formRead,
  modelsIn,
  modelTexts,
  NO_FACTS,
  type Terms,
  termsOf,
  textIn,
} from "./form.js";
import { suggestModel } from "./suggestion.js";

export interface CalibrationState {
  readonly choices: FitChoices;
  readonly facts: Facts;
  readonly corrections: Corrections;
  readonly source?: TableSource;
  readonly chain?: ChainReport;
  /** Always the answer to the form as it stands: any change that could alter it removes it. */
  readonly study?: Study;
  /** It is removed whenever a study would be. */
  readonly suggestion?: Suggestion;
}

const SETTINGS = "calibrate";

/** A layer belongs to one day's spreads, so a panel and a grid of vols start without one. */
const formSuiting = ({ isListed, dates }: Reading): Form => (isListed && dates === 1 ? "smile" : "term");

/** The Calibrate view's state, and all that the user can do to it. */
export class Calibration extends FormStore<CalibrationState> {
  readonly fitting = new Task();
  readonly suggesting = new Task();
  /** Until the user or the saved settings choose a form, it follows the quotes. */
  private isFormChosen: boolean;

  /** `onStudy` hears of each new result. */
  constructor(
    services: Services,
    private readonly onStudy: (study: Study) => void,
  ) {
    super(services, SETTINGS, { choices: DEFAULT_CHOICES, facts: NO_FACTS, corrections: {} });
    this.isFormChosen = services.choices(SETTINGS, { models: "" }).models !== "";
  }

  get terms(): Terms {
    return termsOf(this.value.choices, this.value.facts, this.value.corrections);
  }

  useSource(source: TableSource): void {
    this.revise({ source, chain: undefined, facts: NO_FACTS, corrections: {} });
    void this.readNow();
  }

  setFact(name: keyof Facts, text: string): void {
    this.revise({ facts: { ...this.value.facts, [name]: text } });
    this.readAfterTyping();
  }

  correctColumn(position: number, meaning: string): void {
    this.revise({ corrections: { ...this.value.corrections, [position]: meaning } });
    void this.readNow();
  }

  undoCorrections(): void {
    this.revise({ corrections: {} });
    void this.readNow();
  }

  /** A parameter's name can mean different things in different models, so a change of model unfixes them all. */
  chooseModels(models: readonly string[], fixed: string = ""): void {
    const before = formRead(this.value.choices);
    this.chooseFit({ models: models.map((model) => model.replace(/\s+/g, " ")).join("\n"), fixed });
    if (formRead(this.value.choices) !== before) void this.readNow();
  }

  /** Every form has the model's own parameters, so those that are fixed stay so. */
  chooseForm(position: number, form: Form): void {
    const { choices } = this.value;
    const models = modelsIn(choices);
    this.isFormChosen = true;
    this.chooseModels(models.with(position, textIn(models[position], form)), choices.fixed);
  }

  /** Takes a model in the form that it has. */
  useModel(model: string): void {
    this.isFormChosen = true;
    this.chooseModels([model]);
  }

  /** Takes up a model that was picked elsewhere from this view's own ranking, since it is now the one to write. */
  adoptPick(study: Study | undefined): void {
    if (study && study.inputs === this.value.study?.inputs) this.update({ study });
  }

  async calibrate(): Promise<void> {
    const { calculator } = this.services;
    const { source } = this.value;
    if (!source) return;
    this.revise({});
    const name = modelsIn(this.value.choices).length > 1 ? "COMPARE" : "CALIBRATE";
    const study = await this.fitting.run("Starting the fit", async (settings) => {
      const current = await this.refresh(source, settings.signal);
      return studyOf(
        calculator,
        { origin: current.name, quotesArea: current.area },
        name,
        [modelTexts(this.value.choices).join("; "), current.rows, ...this.terms],
        settings,
      );
    });
    if (study) this.publish(study);
  }

  async suggest(): Promise<void> {
    const { source, choices, facts, corrections } = this.value;
    if (!source) return;
    this.revise({});
    // The fixed parameters are the chosen model's, and would be unfixed by a change to another.
    const terms = termsOf({ ...choices, fixed: "" }, facts, corrections);
    const suggestion = await this.suggesting.run("Looking at the quotes", async (settings) => {
      const { rows } = await this.refresh(source, settings.signal);
      return suggestModel(this.services.calculator, [rows, ...terms], settings);
    });
    if (suggestion) this.update({ suggestion });
  }

  /** Models are raced without a layer. The winner gets one if the first model has. */
  suggested(winner: string): string {
    return formOf(nameOf(modelsIn(this.value.choices)[0])) === "smile" ? nameIn(winner, "smile") : winner;
  }

  takeSuggestion(model: string): Promise<void> {
    this.useModel(model);
    return this.calibrate();
  }

  /** Turns to another model of the comparison. */
  async inspect(model: string): Promise<void> {
    const { study } = this.value;
    if (!study) return;
    const fit = await this.fitting.run("Fitting", (settings) =>
      fitModel(this.services.calculator, model, study.inputs, settings),
    );
    if (fit) this.publish({ ...study, fit });
  }

  /** Takes up any edits to the quotes' cells since they were picked. */
  private async refresh(source: TableSource, signal: AbortSignal): Promise<TableSource> {
    const current = await refreshed(this.services.workbook, source);
    signal.throwIfAborted();
    this.update({ source: current });
    // The reading may change the form, so the fit waits for it.
    await this.readNow();
    signal.throwIfAborted();
    return current;
  }

  private publish(study: Study): void {
    this.update({ study });
    this.onStudy(study);
  }

  protected revise(change: Partial<CalibrationState>): void {
    this.fitting.reset();
    this.suggesting.reset();
    this.update({ ...change, study: undefined, suggestion: undefined });
  }

  protected async readTable(): Promise<void> {
    const { source, choices } = this.value;
    if (!source) return;
    const chain = await this.reading.run("Reading the quotes", (settings) =>
      callForReport<ChainReport>(
        this.services.calculator,
        "chainReport",
        [formRead(choices), source.rows, ...this.terms],
        settings,
      ),
    );
    if (chain?.reading) this.suitForm(chain.reading);
    if (chain && formRead(this.value.choices) !== formRead(choices)) await this.readTable();
    else if (chain || this.reading.value.problem) this.update({ chain });
  }

  /** It saves nothing, since the user has chosen nothing. */
  private suitForm(reading: Reading): void {
    if (this.isFormChosen || reading.isListed === undefined) return;
    const { choices } = this.value;
    const models = modelsIn(choices).map((model) => textIn(model, formSuiting(reading)));
    this.update({ choices: { ...choices, models: models.join("\n") } });
  }
}
