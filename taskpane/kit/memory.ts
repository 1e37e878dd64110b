import { createContext, type Dispatch, type SetStateAction, useContext, useEffect, useState } from "react";

/** What the open page wants kept while the user is elsewhere in the pane. It is never stored. */
export const MemoryContext = createContext(new Map<string, unknown>());

/** `useState` that survives going home and coming back. `key` need only be unique within the page. */
export function useRemembered<Value>(key: string, initial: Value): [Value, Dispatch<SetStateAction<Value>>] {
  const memory = useContext(MemoryContext);
  const [value, setValue] = useState(() => (memory.has(key) ? (memory.get(key) as Value) : initial));
  useEffect(() => void memory.set(key, value), [memory, key, value]);
  return [value, setValue];
}
