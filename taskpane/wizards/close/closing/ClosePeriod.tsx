import { Button } from "@fluentui/react-components";
import { type ReactElement, useCallback, useEffect, useState } from "react";
import { isoDate } from "../../../../src/dates/serial";
import { useHost } from "../../../host";
import { callsOn, Figures, messageOf, Notice, TaskStatus, useTask } from "../../../kit";
import type { Generated } from "../../../sheets";
import { ClosePackage, type Standing } from "./package";

/** The sheets calculate by themselves and do not say when they have finished. */
const REREAD_MS = 1000;

/** Closes one package's reporting period, and moves it on to the next. */
export function ClosePeriod({ generated }: { generated: Generated }): ReactElement {
  const { workbook, calculator } = useHost();
  const task = useTask();
  const [state, setState] = useState<{ opened: ClosePackage; standing: Standing } | { failure: string }>();
  const [confirming, setConfirming] = useState<Standing>();

  const read = useCallback(async () => {
    try {
      const opened = await ClosePackage.open(workbook, generated);
      setState({ opened, standing: await opened.standing() });
    } catch (error) {
      setState({ failure: messageOf(error) });
    }
  }, [workbook, generated]);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isShown = true;
    const watch = async (): Promise<void> => {
      await read();
      if (isShown) timer = setTimeout(watch, REREAD_MS);
    };
    void watch();
    return () => {
      isShown = false;
      clearTimeout(timer);
    };
  }, [read]);

  if (!state) return <span className="eso-hint">Reading the package…</span>;
  if ("failure" in state) return <Notice intent="warning">{state.failure}</Notice>;
  const { opened, standing } = state;
  const { period, isClosed, expense, next } = standing;
  const close = (confirmed: Standing): void =>
    task.run(async ({ signal, onProgress }) => {
      setConfirming(undefined);
      onProgress(0, "Booking");
      await opened.close(confirmed, callsOn(calculator, signal));
      await read();
    });

  return (
    <div className="eso-stack">
      <Figures
        caption={`The package on "${generated.sheets.close}"`}
        rows={[
          ["Reporting period end", period, "date"],
          ["Status", isClosed ? "Closed" : "Open"],
          ["Expense", expense, "cents"],
        ]}
      />
      {confirming && (
        <Notice intent="info">
          This records the figures to {isoDate(confirming.period)} on the Booked sheet. Later changes to history will
          catch up in the first open period.
        </Notice>
      )}
      <TaskStatus task={task} cancelled="Cancelled. Nothing was booked." />
      <div className="eso-buttons">
        {!isClosed && (
          <Button
            appearance="primary"
            disabledFocusable={task.isRunning || typeof expense !== "number"}
            onClick={() => (confirming ? close(confirming) : setConfirming(standing))}
          >
            {confirming ? "Book and close" : "Close this period…"}
          </Button>
        )}
        {!isClosed && confirming && <Button onClick={() => setConfirming(undefined)}>Not yet</Button>}
        {isClosed && next !== undefined && (
          <Button onClick={() => task.run(() => opened.reportOn(next).then(read))}>Report on {isoDate(next)}</Button>
        )}
      </div>
    </div>
  );
}
