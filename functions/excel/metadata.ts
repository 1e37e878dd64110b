import { FUNCTIONS } from "../catalog";
import type { Declaration } from "../core/declaration";

export const SETTINGS_DESCRIPTION = 'Text such as "output=details", or a two-column range of names and values.';

export interface ArgumentMetadata {
  readonly name: string;
  readonly description: string;
  readonly type: "any";
  readonly dimensionality: "matrix";
  readonly optional: boolean;
}

export interface FunctionMetadata {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly helpUrl: string;
  readonly parameters: readonly ArgumentMetadata[];
  readonly result: { readonly type: "any"; readonly dimensionality: "matrix" };
  readonly options: { readonly cancelable: true };
}

export interface Metadata {
  /** Lets one bad cell of a range fail alone, where Excel would fail the whole call. */
  readonly allowErrorForDataTypeAny: true;
  readonly functions: readonly FunctionMetadata[];
}

/** The content of functions.json for a site at `siteUrl`, which ends in a slash. */
export function functionsMetadata(siteUrl: string): Metadata {
  const functions = [...FUNCTIONS].map(([name, declaration]): FunctionMetadata => ({
    id: name,
    name,
    description: declaration.summary,
    helpUrl: `${siteUrl}help/${declaration.name.toLowerCase()}.html`,
    parameters: argumentsOf(declaration),
    result: { type: "any", dimensionality: "matrix" },
    options: { cancelable: true },
  }));
  return { allowErrorForDataTypeAny: true, functions };
}

/** Every argument in order, `settings` among them. All are matrices, because any may be a range. */
export function argumentsOf({ argumentNames, parameters, requiredCount }: Declaration): ArgumentMetadata[] {
  return argumentNames.map((name, position) => ({
    name,
    description: name === "settings" ? SETTINGS_DESCRIPTION : parameters[name].description,
    type: "any",
    dimensionality: "matrix",
    optional: position >= requiredCount,
  }));
}
