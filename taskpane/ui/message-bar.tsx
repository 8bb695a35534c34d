import type { ComponentChildren, VNode } from "preact";

export type MessageKind = "info" | "warning" | "error";

export function MessageBar({
  kind = "info",
  children,
}: {
  kind?: MessageKind;
  children: ComponentChildren;
}): VNode {
  return <div class={`message ${kind}`}>{children}</div>;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
