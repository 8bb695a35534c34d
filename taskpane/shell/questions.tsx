// office.js disables confirm(), so the pane has a dialog of its own.

import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Store, useStore } from "../ui/store.js";

export interface Question<Answer extends string = string> {
  readonly title: string;
  readonly text: string;
  /** The first has the focus, so it must be a harmless one. */
  readonly answers: readonly Answer[];
}

/** Gives the answer, or undefined if the user cancels. */
export type Ask = <Answer extends string>(question: Question<Answer>) => Promise<Answer | undefined>;

interface OpenQuestion extends Question {
  close(answer: string): void;
}

export function createQuestions(): { ask: Ask; Questions(): VNode | null } {
  const queue = new Store<readonly OpenQuestion[]>([]);
  return {
    ask: (question) =>
      new Promise((resolve) => {
        const close = (chosen: string): void => {
          queue.set(queue.value.slice(1));
          resolve(question.answers.find((answer) => answer === chosen));
        };
        queue.set([...queue.value, { ...question, close }]);
      }),
    Questions() {
      const [question] = useStore(queue);
      return question ? <Dialog question={question} /> : null;
    },
  };
}

function Dialog({ question }: { question: OpenQuestion }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    dialog.current!.returnValue = "";
    dialog.current!.showModal();
  }, [question]);

  return (
    <dialog
      ref={dialog}
      role="alertdialog"
      aria-labelledby="question-title"
      aria-describedby="question-text"
      onClose={({ currentTarget }) => question.close(currentTarget.returnValue)}
    >
      <h2 id="question-title">{question.title}</h2>
      <p id="question-text">{question.text}</p>
      <div class="actions">
        {[...question.answers, "Cancel"].map((answer, index) => (
          <button
            key={answer}
            class={index === 0 ? "primary" : undefined}
            onClick={() => dialog.current!.close(answer)}
          >
            {answer}
          </button>
        ))}
      </div>
    </dialog>
  );
}
