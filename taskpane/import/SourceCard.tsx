import { Button } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import type { FileOptions } from "../../functions/files";
import { CODE_PAGES, type CodePage } from "../../functions/files/text";
import { TableError } from "../../functions/tables";
import type { InputError } from "../../src/errors";
import { useHost } from "../host";
import { Notice, TaskStatus, useTask } from "../kit";
import { BadRows } from "./BadRows";
import { Choose } from "./Choose";
import { forThePane, reread, type Source, sourceFromBytes } from "./source";

interface SourceCardProps {
  readonly source: Source;
  /** What was read, or why nothing was. */
  readonly summary?: string;
  readonly error?: InputError;
  readonly onChange: (source: Source) => void;
  readonly onRemove: () => void;
  readonly children?: ReactNode;
}

/** One source: what was read from it, the choices that reading it needs, and its bad rows. */
export function SourceCard({ source, summary, error, onChange, onRemove, children }: SourceCardProps): ReactElement {
  const { name, file, range, notes = [], dateOrder, decimalMark } = source;
  const { workbook } = useHost();
  const task = useTask();
  const problems = error instanceof TableError ? error.problems : [];
  const isNeeded = (setting: string): boolean => problems.some(({ needs }) => needs === setting);
  const reopen = (options: FileOptions): void =>
    task.run(async ({ signal }) => onChange(await sourceFromBytes(name, file!.bytes, options, signal)));

  return (
    <div className="eso-source eso-stack" role="group" aria-label={name}>
      <div className="eso-row">
        <b>{name}</b>
        <div className="eso-buttons">
          {range && (
            <Button size="small" onClick={() => task.run(async () => onChange(await reread(source, workbook)))}>
              Read again
            </Button>
          )}
          <Button size="small" aria-label={`Remove ${name}`} onClick={onRemove}>
            Remove
          </Button>
        </div>
      </div>
      {summary && <span role="status">{summary}</span>}
      {notes.map((note) => (
        <span key={note} className="eso-hint">
          {note}
        </span>
      ))}
      {file && file.sheets.length > 1 && (
        <Choose
          label="Sheet"
          value={file.sheet}
          options={file.sheets.map((sheet) => [sheet, sheet])}
          onChange={(sheet) => reopen({ sheet })}
        />
      )}
      {file?.needsEncoding && (
        <Choose
          label="Encoding"
          value={file.encoding}
          none={file.encoding ? undefined : "Choose…"}
          options={Object.entries(CODE_PAGES) as [CodePage, string][]}
          onChange={(encoding) => reopen({ encoding })}
        />
      )}
      {!source.failure && children}
      {(dateOrder || isNeeded("dateOrder")) && (
        <Choose
          label="The date 03/04/2025 is"
          value={dateOrder}
          none="Choose…"
          options={[
            ["dmy", "3 April: day first"],
            ["mdy", "March 4: month first"],
          ]}
          onChange={(order) => onChange({ ...source, dateOrder: order })}
        />
      )}
      {(decimalMark || isNeeded("decimalMark")) && (
        <Choose
          label="Decimals follow"
          value={decimalMark}
          none="Choose…"
          options={[
            [".", "A point, as in 1,250.75"],
            [",", "A comma, as in 1.250,75"],
          ]}
          onChange={(mark) => onChange({ ...source, decimalMark: mark })}
        />
      )}
      <TaskStatus task={task} />
      {problems.length > 0 ? (
        <BadRows problems={problems} />
      ) : (
        error && <Notice intent="error">{forThePane(error.message)}</Notice>
      )}
    </div>
  );
}
