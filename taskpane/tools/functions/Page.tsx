import { Field as Labelled, Input } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { FUNCTIONS } from "../../../functions/catalog";
import type { Declaration } from "../../../functions/core/declaration";
import { useRemembered } from "../../kit";
import { CardButton } from "../../kit/CardButton";
import { FunctionHelp } from "./FunctionHelp";
import { searchFunctions } from "./search";

export default function FunctionsPage(): ReactElement {
  const [query, setQuery] = useRemembered("query", "");
  const [openName, setOpenName] = useRemembered<string | undefined>("open", undefined);
  const [lastName, setLastName] = useState<string>();
  if (openName) {
    const close = (): void => {
      setLastName(openName);
      setOpenName(undefined);
    };
    return <FunctionHelp key={openName} declaration={FUNCTIONS.get(openName)!} onClose={close} />;
  }

  const found = searchFunctions(query);
  const groups = new Map<string, Declaration[]>();
  for (const declaration of found) {
    const title = query.trim() ? "Best matches first" : declaration.category;
    groups.set(title, [...(groups.get(title) ?? []), declaration]);
  }
  return (
    <div className="eso-step">
      <Labelled label="Search the functions">
        <Input
          type="search"
          value={query}
          placeholder="A name, or a word such as vesting"
          onChange={(_, { value }) => {
            setLastName(undefined);
            setQuery(value);
          }}
        />
      </Labelled>
      <p role="status" className="eso-hint">
        {found.length === 0 ? "No function mentions that. Try one word." : `${found.length} found`}
      </p>
      {[...groups].map(([title, declarations]) => (
        <section key={title} className="eso-stack">
          <h2>{title}</h2>
          {declarations.map(({ name, summary }) => (
            <CardButton
              key={name}
              title={`ESO.${name}`}
              summary={summary}
              focused={name === lastName}
              onClick={() => setOpenName(name)}
            />
          ))}
        </section>
      ))}
    </div>
  );
}
