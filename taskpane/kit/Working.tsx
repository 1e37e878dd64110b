import { Button, ProgressBar } from "@fluentui/react-components";
import type { ReactElement } from "react";

interface WorkingProps {
  /** What is being done, like "Calculating". */
  readonly label: string;
  /** From 0 to 1, when it is known. */
  readonly fraction?: number;
  readonly onCancel: () => void;
}

/** Progress on long work, with a way to stop it. */
export function Working({ label, fraction, onCancel }: WorkingProps): ReactElement {
  return (
    <div className="eso-stack">
      <div className="eso-row">
        <span role="status">{label}…</span>
        <Button size="small" onClick={onCancel}>
          Cancel
        </Button>
      </div>
      <ProgressBar aria-label={label} thickness="large" value={fraction || undefined} />
    </div>
  );
}
