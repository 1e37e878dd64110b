import { type ReactElement, useEffect, useId, useRef } from "react";

interface CardButtonProps {
  readonly title: string;
  readonly summary: string;
  /** It takes the focus, as when the user comes back from what it opened. */
  readonly focused: boolean;
  readonly onClick: () => void;
}

/** One entry of a list of things to open. */
export function CardButton({ title, summary, focused, onClick }: CardButtonProps): ReactElement {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (focused) button.current?.focus();
  }, [focused]);
  return (
    <div className="eso-card">
      <button ref={button} type="button" aria-describedby={id} onClick={onClick}>
        {title}
      </button>
      <span id={id} className="eso-hint">
        {summary}
      </span>
    </div>
  );
}
