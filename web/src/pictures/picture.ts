import type { Chain } from "../model/chain";

export interface Size {
  width: number;
  height: number;
}

/** A drawing of one problem. */
export interface Picture {
  title: string;
  caption: string;
  element: Element;
  /** Shows the state after the first `count` rows of a chain. */
  draw(chain: Chain, count: number): void;
  /** Set if it must be told of a new theme, as a canvas must. */
  repaint?(): void;
}
