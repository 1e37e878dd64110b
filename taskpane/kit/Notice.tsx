import { MessageBar, MessageBarBody, MessageBarTitle } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";

interface NoticeProps {
  readonly intent: "info" | "success" | "warning" | "error";
  readonly title?: string;
  readonly children?: ReactNode;
}

/** A message that wraps at any width and that a screen reader announces. */
export function Notice({ intent, title, children }: NoticeProps): ReactElement {
  return (
    <div role={intent === "error" ? "alert" : "status"}>
      <MessageBar intent={intent} layout="multiline" role={undefined}>
        <MessageBarBody style={{ minWidth: 0, overflowWrap: "anywhere" }}>
          {title && <MessageBarTitle>{title}</MessageBarTitle>}
          {children}
        </MessageBarBody>
      </MessageBar>
    </div>
  );
}

/** What was thrown, as the user should read it. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
