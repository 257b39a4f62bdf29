// The choice of light or dark colours.
import { byId } from "../dom";

const choice = byId<HTMLSelectElement>("theme");
choice.value = document.documentElement.dataset.theme = localStorage.getItem("theme") ?? "";
choice.addEventListener("change", () => localStorage.setItem("theme", (document.documentElement.dataset.theme = choice.value)));

export function onThemeChange(listener: () => void): void {
  choice.addEventListener("change", listener);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", listener);
}

/** Returns a colour of the style sheet as it now is, for a canvas. */
export function colour(name: string): string {
  const probe = document.head;
  probe.style.color = `var(--${name})`;
  return getComputedStyle(probe).color;
}
