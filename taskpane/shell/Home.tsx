import { type ReactElement, useEffect, useId, useRef } from "react";
import { GOALS, type PanePage } from "./pages";

interface HomeProps {
  readonly onOpen: (page: PanePage) => void;
  /** The page just left: its button takes the focus back. */
  readonly returningFrom?: PanePage;
}

export function Home({ onOpen, returningFrom }: HomeProps): ReactElement {
  return (
    <main className="eso-page">
      <h1>What do you want to do?</h1>
      <p className="eso-hint">Wizards write live formulas on new sheets, and each has an example to start from.</p>
      {GOALS.map((goal) => (
        <section key={goal.title} className="eso-goal">
          <h2>{goal.title}</h2>
          {goal.pages.map((page) => (
            <PageButton key={page.title} page={page} focused={page === returningFrom} onClick={() => onOpen(page)} />
          ))}
        </section>
      ))}
    </main>
  );
}

function PageButton(props: { page: PanePage; focused: boolean; onClick: () => void }): ReactElement {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (props.focused) button.current?.focus();
  }, [props.focused]);
  return (
    <button
      ref={button}
      type="button"
      className="eso-card"
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-summary`}
      onClick={props.onClick}
    >
      <strong id={`${id}-title`}>{props.page.title}</strong>
      <span id={`${id}-summary`} className="eso-hint">
        {props.page.summary}
      </span>
    </button>
  );
}
