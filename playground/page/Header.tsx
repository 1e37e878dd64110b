import {
  Button,
  Dialog,
  DialogActions,
  DialogBody,
  DialogContent,
  DialogSurface,
  DialogTitle,
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  Spinner,
} from "@fluentui/react-components";
import { ArrowDownloadRegular } from "@fluentui/react-icons/svg/arrow-download";
import { type ReactElement, type ReactNode, useRef, useState, useSyncExternalStore } from "react";
import { flushSync } from "react-dom";
import type { Grid } from "../grid/grid";
import type { Autosave, SaveState } from "../storage/autosave";
import { useGridData } from "./use-grid";

const FILE_NAME = "ESO workbook.xlsx";
/** A browser reads the link after the click has returned. */
const LINK_LIFETIME_MS = 60_000;
const SAVE_LABELS: Partial<Record<SaveState["kind"], string>> = {
  untouched: "Your work stays in this browser",
  saving: "Saving…",
  saved: "Saved in this browser",
};

const pendingCalls = (grid: Grid): number => grid.bridge.status.pendingCalls;

export function Header({ grid, autosave }: { grid: Grid; autosave: Autosave }): ReactElement {
  const state = useSyncExternalStore(autosave.subscribe, () => autosave.state);
  const pending = useGridData(grid, pendingCalls);
  const [downloading, setDownloading] = useState(false);
  const [downloadFailure, setDownloadFailure] = useState<string>();

  function startDownload(): void {
    setDownloading(true);
    setDownloadFailure(undefined);
    download(grid)
      .catch((error: Error) => setDownloadFailure(error.message))
      .finally(() => setDownloading(false));
  }

  return (
    <header>
      <div className="playground-bar">
        <img src="../assets/icon.svg" alt="" width={24} height={24} />
        <span className="playground-name">ESO for Excel</span>
        <span className="playground-quiet">Playground</span>
        {pending > 0 && <Spinner size="extra-tiny" label={`Calculating, ${pending.toLocaleString("en-US")} to go`} />}
        <span className="playground-state playground-quiet">{SAVE_LABELS[state.kind] ?? "Not saved"}</span>
        <Button
          icon={downloading ? <Spinner size="tiny" /> : <ArrowDownloadRegular />}
          disabledFocusable={downloading}
          title="A copy that opens without the add-in: ESO formulas become values, and all others stay live."
          onClick={startDownload}
        >
          Save as xlsx
        </Button>
        <StartAfresh onConfirm={() => void autosave.startAfresh()} />
      </div>
      <SaveProblem state={state} autosave={autosave} />
      {downloadFailure && <Problem>The xlsx file could not be written: {downloadFailure}</Problem>}
    </header>
  );
}

async function download(grid: Grid): Promise<void> {
  await grid.book.endEditingAsync(true);
  const { saveXlsx, XLSX_MEDIA_TYPE } = await import("../xlsx/save");
  const href = URL.createObjectURL(new Blob([await saveXlsx(grid)], { type: XLSX_MEDIA_TYPE }));
  Object.assign(document.createElement("a"), { href, download: FILE_NAME }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFETIME_MS);
}

function StartAfresh({ onConfirm }: { onConfirm: () => void }): ReactElement {
  const [asking, setAsking] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  function close(): void {
    flushSync(() => setAsking(false));
    button.current?.focus();
  }
  return (
    <>
      <Button ref={button} onClick={() => setAsking(true)}>
        Start afresh
      </Button>
      {asking && (
        <Dialog open modalType="alert" onOpenChange={close}>
          <DialogSurface>
            <DialogBody>
              <DialogTitle>Start afresh?</DialogTitle>
              <DialogContent>
                This deletes every sheet you see here and brings back the examples. It cannot be undone. To keep a copy
                of your figures, save as xlsx first.
              </DialogContent>
              <DialogActions>
                <Button onClick={close}>Cancel</Button>
                <Button appearance="primary" onClick={() => (close(), onConfirm())}>
                  Delete the sheets
                </Button>
              </DialogActions>
            </DialogBody>
          </DialogSurface>
        </Dialog>
      )}
    </>
  );
}

function SaveProblem({ state, autosave }: { state: SaveState; autosave: Autosave }): ReactElement | null {
  const action = (label: string, onClick: () => void): ReactElement => <Button onClick={onClick}>{label}</Button>;
  switch (state.kind) {
    case "conflict":
      return (
        <Problem
          actions={
            <>
              {action("Keep this tab's", () => autosave.save(true))}
              {action("Open the other tab's", () => autosave.reopen())}
            </>
          }
        >
          Another tab has changed the workbook, so your changes here are not saved. Choose which version to keep.
        </Problem>
      );
    case "failed":
      return (
        <Problem actions={action("Try again", () => autosave.save())}>
          This browser cannot store the workbook ({state.reason}). Save as xlsx before you close the page.
        </Problem>
      );
    case "newer":
    case "unreadable":
      return (
        <Problem>
          {state.kind === "newer"
            ? "The workbook in this browser was saved by a newer version of the playground. "
            : "The workbook in this browser cannot be read. "}
          It is left as it is, so your changes here are not saved. Start afresh sets it aside and saves again.
        </Problem>
      );
    default:
      return null;
  }
}

function Problem({ children, actions }: { children: ReactNode; actions?: ReactNode }): ReactElement {
  return (
    <MessageBar intent="error" shape="square" role="alert">
      <MessageBarBody>{children}</MessageBarBody>
      {actions && <MessageBarActions>{actions}</MessageBarActions>}
    </MessageBar>
  );
}
