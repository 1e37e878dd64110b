import { ILayoutService } from "@univerjs/preset-sheets-core";
import type { Grid } from "../grid/grid";

/** The grid keeps the Tab key for moving between cells, so F6 moves to the pane and back, as it does in Excel. */
export function switchFocusOnF6(grid: Grid, pane: HTMLElement): void {
  const switchFocus = (event: KeyboardEvent): void => {
    if (event.key !== "F6") return;
    event.preventDefault();
    if (pane.contains(document.activeElement)) grid.injector.get(ILayoutService).focus();
    else pane.querySelector("button")?.focus();
  };
  window.addEventListener("keydown", switchFocus, { capture: true });
}
