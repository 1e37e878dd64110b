import type { ReactElement } from "react";
import { CardButton } from "../kit/CardButton";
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
        <section key={goal.title} className="eso-stack">
          <h2>{goal.title}</h2>
          {goal.pages.map((page) => (
            <CardButton
              key={page.title}
              title={page.title}
              summary={page.summary}
              focused={page === returningFrom}
              onClick={() => onOpen(page)}
            />
          ))}
        </section>
      ))}
    </main>
  );
}
