import type { VNode } from "preact";

export interface Tab<Id extends string> {
  readonly id: Id;
  readonly label: string;
  readonly content: VNode;
}

interface TabsProps<Id extends string> {
  tabs: readonly Tab<Id>[];
  current: Id;
  onChoose(id: Id): void;
}

/** The tabs and their views. A hidden view stays mounted, so that its work goes on. */
export function Tabs<Id extends string>({ tabs, current, onChoose }: TabsProps<Id>): VNode {
  function onKeyDown(event: KeyboardEvent): void {
    const index = tabs.findIndex(({ id }) => id === current);
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const { id } = tabs.at(target % tabs.length)!;
    onChoose(id);
    focusTab(id);
  }

  return (
    <>
      <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {tabs.map(({ id, label }) => (
          <button
            key={id}
            id={`tab-${id}`}
            role="tab"
            aria-selected={id === current}
            aria-controls={`view-${id}`}
            tabIndex={id === current ? 0 : -1}
            onClick={() => onChoose(id)}
          >
            {label}
          </button>
        ))}
      </div>
      {tabs.map(({ id, content }) => (
        <div
          key={id}
          id={`view-${id}`}
          class="view"
          role="tabpanel"
          aria-labelledby={`tab-${id}`}
          tabIndex={0}
          hidden={id !== current}
        >
          {content}
        </div>
      ))}
    </>
  );
}

export function focusTab(id: string): void {
  document.getElementById(`tab-${id}`)?.focus();
}
