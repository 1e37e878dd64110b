import { Field as Labelled, Select } from "@fluentui/react-components";
import type { ReactElement } from "react";

interface ChooseProps<Value extends string> {
  readonly label: string;
  readonly value: Value | undefined;
  readonly options: readonly (readonly [value: Value, text: string])[];
  /** The text of the choice that gives undefined. Without it, there is no such choice. */
  readonly none?: string;
  readonly warning?: string;
  readonly required?: boolean;
  readonly onChange: (value: Value | undefined) => void;
}

/** A labelled drop-down list. */
export function Choose<Value extends string>(props: ChooseProps<Value>): ReactElement {
  const { label, value, options, none, warning, required, onChange } = props;
  return (
    <Labelled label={label} size="small" required={required} validationState="warning" validationMessage={warning}>
      <Select value={value ?? ""} onChange={(_, chosen) => onChange((chosen.value || undefined) as Value | undefined)}>
        {none !== undefined && <option value="">{none}</option>}
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </Select>
    </Labelled>
  );
}
