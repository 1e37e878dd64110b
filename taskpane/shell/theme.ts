import { type Theme, webDarkTheme, webLightTheme } from "@fluentui/react-components";
import { useSyncExternalStore } from "react";
import { useHost } from "../host";

const PREFERS_DARK = "(prefers-color-scheme: dark)";

function onSystemChange(listener: () => void): () => void {
  const query = matchMedia(PREFERS_DARK);
  query.addEventListener("change", listener);
  return () => query.removeEventListener("change", listener);
}

/** The host's theme, or else the system's. High contrast needs none: the browser forces its own colours. */
export function usePaneTheme(): { theme: Theme; scheme: "light" | "dark" } {
  const systemIsDark = useSyncExternalStore(onSystemChange, () => matchMedia(PREFERS_DARK).matches);
  const scheme = useHost().theme ?? (systemIsDark ? "dark" : "light");
  return { theme: scheme === "dark" ? webDarkTheme : webLightTheme, scheme };
}
