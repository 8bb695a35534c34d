// The pane lists the functions from the metadata that Excel reads, so the two cannot disagree.

interface FunctionHelp {
  name: string;
  description: string;
  parameters: { name: string; description: string; optional?: boolean }[];
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const created = document.createElement(tag);
  created.append(...children);
  return created;
}

function helpEntry({ name, description, parameters }: FunctionHelp): HTMLElement {
  const terms = parameters.flatMap((parameter) => [
    element("dt", parameter.optional ? `[${parameter.name}]` : parameter.name),
    element("dd", parameter.description),
  ]);
  return element(
    "details",
    element("summary", `TCL.${name}`),
    element("p", description),
    element("dl", ...terms),
  );
}

async function listFunctions(list: Element): Promise<void> {
  try {
    const response = await fetch("functions.json");
    const { functions } = (await response.json()) as { functions: FunctionHelp[] };
    list.replaceChildren(...functions.map(helpEntry));
  } catch {
    list.textContent = "The list could not be loaded. Type =TCL. in a cell to see the functions.";
  }
}

void Office.onReady();
void listFunctions(document.querySelector("#functions")!);
