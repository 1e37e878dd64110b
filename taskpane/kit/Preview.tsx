import { Button } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { useHost } from "../host";
import { type Calls, callsOn } from "./calls";
import { messageOf, Notice } from "./Notice";
import { sameData } from "./same-data";
import { Working } from "./Working";

/** Typing is left to settle this long before work starts. */
const DEBOUNCE_MS = 200;

export type PreviewState<Value> =
  | { readonly status: "working"; readonly fraction?: number }
  | { readonly status: "done"; readonly value: Value }
  | { readonly status: "failed"; readonly message: string }
  | { readonly status: "cancelled" };

export type PreviewOf<Value> = PreviewState<Value> & { readonly cancel: () => void; readonly retry: () => void };

/**
 * Calculates from `input` off the page's thread, and again whenever its content changes. A figure is only ever
 * returned with the input it came from, so `compute` must read nothing but its arguments.
 */
export function usePreview<Input, Value>(
  input: Input,
  compute: (input: Input, call: Calls) => Value | Promise<Value>,
): PreviewOf<Value> {
  const { calculator } = useHost();
  const [run, setRun] = useState({ input, compute, delayMs: 0 });
  const [latest, setLatest] = useState<{ run: typeof run; state: PreviewState<Value> }>();
  const running = useRef<AbortController>();
  const isCurrent = sameData(run.input, input);
  if (!isCurrent) setRun({ input, compute, delayMs: DEBOUNCE_MS });

  useEffect(() => {
    const controller = (running.current = new AbortController());
    const report = (state: PreviewState<Value>): void => {
      if (!controller.signal.aborted) setLatest({ run, state });
    };
    const calls = callsOn(calculator, controller.signal, (fraction) => report({ status: "working", fraction }));
    const timer = setTimeout(async () => {
      if (controller.signal.aborted) return;
      try {
        report({ status: "done", value: await run.compute(run.input, calls) });
      } catch (error) {
        report({ status: "failed", message: messageOf(error) });
      }
      // Calls still under way after a failure must not report progress over it.
      controller.abort();
    }, run.delayMs);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [calculator, run]);

  return {
    ...(isCurrent && latest?.run === run ? latest.state : { status: "working" }),
    cancel() {
      running.current?.abort();
      setLatest({ run, state: { status: "cancelled" } });
    },
    retry: () => setRun({ input, compute, delayMs: 0 }),
  };
}

interface PreviewProps<Value> {
  readonly of: PreviewOf<Value>;
  readonly children: (value: Value) => ReactNode;
}

/** Shows a preview's result, or else its progress, with Cancel, or why there is none. */
export function Preview<Value>({ of: preview, children }: PreviewProps<Value>): ReactElement {
  switch (preview.status) {
    case "done":
      return <>{children(preview.value)}</>;
    case "working":
      return <Working label="Calculating" fraction={preview.fraction} onCancel={preview.cancel} />;
    case "failed":
      return (
        <Notice intent="error" title="There is no result:">
          {preview.message}
        </Notice>
      );
    case "cancelled":
      return (
        <div className="eso-row">
          <span role="status">The calculation was cancelled.</span>
          <Button size="small" autoFocus onClick={preview.retry}>
            Calculate again
          </Button>
        </div>
      );
  }
}
