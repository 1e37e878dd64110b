import { Button } from "@fluentui/react-components";
import { Component, type ReactNode } from "react";
import { messageOf, Notice } from "../kit/Notice";

interface Props {
  readonly children: ReactNode;
  readonly onStartOver: () => void;
}

/** Keeps a page that fails to load or to draw from blanking the whole pane. */
export class ErrorBoundary extends Component<Props, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: messageOf(error) };
  }

  private readonly startOver = (): void => {
    this.props.onStartOver();
    this.setState({ failure: undefined });
  };

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <>
        <Notice intent="error" title="This page could not be shown.">
          {this.state.failure}
        </Notice>
        <p>If the connection dropped, reconnect and open it again. That clears what was typed on this page.</p>
        <Button onClick={this.startOver}>Open it again</Button>
      </>
    );
  }
}
