import { createRoot } from "react-dom/client";
import { HostContext, type PaneHost } from "./host";
import { Pane } from "./shell/Pane";
import "./shell/shell.css";
import "./kit/kit.css";

/** Draws the pane in `element`, which it fills and scrolls inside. */
export function mountPane(element: HTMLElement, host: PaneHost): void {
  createRoot(element).render(
    <HostContext.Provider value={host}>
      <Pane />
    </HostContext.Provider>,
  );
}
