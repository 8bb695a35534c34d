import { Store } from "../../ui/store.js";
import type { Choices, Services } from "../services.js";
import { Task } from "./task.js";

/** Longer than the gap between two keystrokes, so that a table is not read again for each letter typed. */
const TYPING_PAUSE_MS = 400;

/**
 * The state of a view in which the user picks a table, makes choices and runs a fit. The choices are saved with
 * the workbook. The table is read as soon as it is picked, so that its faults show before the fit is asked for.
 */
export abstract class FormStore<State extends { readonly choices: Choices }> extends Store<State> {
  readonly reading = new Task();
  private typingTimer?: ReturnType<typeof setTimeout>;

  /** Saved workbooks hold `settingsKey`, so it must never change. `defaults.choices` apply where none are saved. */
  constructor(
    readonly services: Services,
    private readonly settingsKey: string,
    defaults: State,
  ) {
    super({ ...defaults, choices: services.choices(settingsKey, defaults.choices) });
  }

  /** For the choices that could alter the result, which is therefore discarded. */
  chooseFit(change: Partial<State["choices"]>): void {
    this.revise({});
    this.chooseOutput(change);
    if ("options" in change) this.readAfterTyping();
  }

  /** For the choices that only say how the result is written. */
  chooseOutput(change: Partial<State["choices"]>): void {
    this.set({ ...this.value, choices: { ...this.value.choices, ...change } });
    this.services.saveChoices(this.settingsKey, this.value.choices);
  }

  /** Makes a change to the form, cancels any fit that is running, and discards the result. */
  protected abstract revise(change: Partial<State>): void;

  /** Reads the picked table as the task `reading`, and stores what was found. */
  protected abstract readTable(): Promise<void>;

  protected readNow(): Promise<void> {
    clearTimeout(this.typingTimer);
    return this.readTable();
  }

  protected readAfterTyping(): void {
    clearTimeout(this.typingTimer);
    this.typingTimer = setTimeout(() => void this.readNow(), TYPING_PAUSE_MS);
  }
}
