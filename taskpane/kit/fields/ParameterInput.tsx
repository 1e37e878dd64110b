import { Button, Field as Labelled, Input, Select } from "@fluentui/react-components";
import { TargetArrowRegular } from "@fluentui/react-icons/svg/target-arrow";
import { type ReactElement, useState } from "react";
import type { Parameter } from "../../../functions/core/parameter";
import { messageOf } from "../Notice";

interface ParameterInputProps {
  readonly parameter: Parameter;
  readonly text: string;
  readonly error?: string;
  readonly onType: (text: string) => void;
  readonly onLeave?: () => void;
  /** Fills the field from the selection, or rejects with the reason it cannot. */
  readonly onTake: () => Promise<void>;
}

/** A labelled box for a parameter, or a list if it has choices. */
export function ParameterInput({ parameter, text, error, onType, onLeave, onTake }: ParameterInputProps): ReactElement {
  const { label, description, unit, fallback, shape } = parameter;
  const choices = parameter.shape === "single" ? parameter.choices : undefined;
  const [failure, setFailure] = useState<{ text: string; message: string }>();
  const take = (): void => {
    setFailure(undefined);
    onTake().catch((thrown) => setFailure({ text, message: messageOf(thrown) }));
  };
  const takeLabel = `Take ${label} from the selected ${shape === "range" ? "cells" : "cell"}`;
  return (
    <Labelled
      label={label}
      hint={description || undefined}
      validationMessage={failure?.text === text ? failure.message : error}
    >
      {choices ? (
        <Select value={text || fallback?.shown || ""} onChange={(_, { value }) => onType(value)}>
          {!choices.includes(fallback?.shown ?? "") && <option value="">{fallback?.shown ?? "Choose…"}</option>}
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </Select>
      ) : (
        <Input
          value={text}
          placeholder={fallback ? `If blank: ${fallback.shown}` : unit === "date" ? "yyyy-mm-dd" : undefined}
          autoComplete="off"
          onChange={(_, { value }) => onType(value)}
          onBlur={onLeave}
          contentAfter={
            <>
              {(unit === "years" || unit === "days") && <span className="eso-hint">{unit}</span>}
              <Button
                appearance="transparent"
                size="small"
                icon={<TargetArrowRegular />}
                aria-label={takeLabel}
                title={takeLabel}
                onClick={take}
              />
            </>
          }
        />
      )}
    </Labelled>
  );
}
