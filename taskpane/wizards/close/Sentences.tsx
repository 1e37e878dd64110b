import type { ReactElement } from "react";

const SENTENCES_SHOWN = 50;

interface SentencesProps {
  readonly title: string;
  readonly sentences: readonly string[];
  readonly open?: boolean;
}

/** A list that folds away, or nothing if it is empty. */
export function Sentences({ title, sentences, open }: SentencesProps): ReactElement | null {
  if (sentences.length === 0) return null;
  return (
    <details open={open}>
      <summary>
        {title} ({sentences.length.toLocaleString("en-US")})
      </summary>
      <ul className="eso-bad-rows" aria-label={title} tabIndex={0}>
        {sentences.slice(0, SENTENCES_SHOWN).map((sentence, index) => (
          <li key={index}>{sentence}</li>
        ))}
        {sentences.length > SENTENCES_SHOWN && <li>The sheets will list the rest.</li>}
      </ul>
    </details>
  );
}
