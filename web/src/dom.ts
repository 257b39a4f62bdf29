// Helpers for the document. Strings only ever become text nodes or attribute values.

type Child = Node | string;
type Attributes = Record<string, string | number>;

/** Returns an element that index.html is known to have. */
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element as T;
}

function fill<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: Child[]) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: Child[]) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Leaves unchanged text alone, so that a selection survives and a screen reader stays quiet. */
export function setText(id: string, text: string, nodes = (text: string): Child[] => [text]): void {
  const element = byId(id);
  if (element.textContent !== text) element.replaceChildren(...nodes(text));
}

/** Splits a text so that no line breaks at the hyphens of a flag. */
export function withWholeFlags(text: string): Child[] {
  return text.split(/(?<!\S)(--?[a-z][a-z-]{0,24})/).map((part, i) => (i % 2 ? html("span", { class: "flag" }, part) : part));
}

export function enable(id: string, enabled: boolean): void {
  byId<HTMLButtonElement>(id).disabled = !enabled;
}

export function download(name: string, type: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Makes a button copy some text, and say so. */
export function copyOnClick(id: string, text: () => string): void {
  const label = byId(id).textContent ?? "";
  byId(id).onclick = async () => {
    try {
      await navigator.clipboard.writeText(text());
      setText(id, "Copied");
      setTimeout(() => setText(id, label), 1500);
    } catch {
      prompt("Copy this:", text()); // a page served by plain HTTP from another machine has no clipboard
    }
  };
}
