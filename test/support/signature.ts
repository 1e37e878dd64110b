import { call } from "./eso";

/** For the outputs that a function's first example cannot give. */
const OWN_ARGUMENTS = {
  "VOLATILITY all": [
    [["Date", "A", "B"], ...[100, 102, 101, 103].map((price, day) => [45_663 + day, price, 200 - price])],
  ],
  "VOLATILITY rolling": [[["Date", "Close"], ...[100, 102, 101, 103, 104].map((price, day) => [45_663 + day, price])]],
};

/** The labels by which a formula finds a figure in a spill: its first row and its first column. */
function spillLabels(name, declaration, output) {
  const args = [...(OWN_ARGUMENTS[`${name} ${output}`] ?? declaration.examples[0].args)];
  const position = declaration.argumentNames.indexOf("settings");
  const others = String(args[position] ?? "")
    .split(";")
    .filter((pair) => !/output/.test(pair));
  args[position] = [
    ...others,
    `output=${output}`,
    ...(output === "tree" && declaration.settings.steps ? ["steps=3"] : []),
  ].join(";");
  const spill = call(name, ...args);
  const isText = (cell) => typeof cell === "string";
  const isKeyed = spill[0].length === 2 && spill[0][0] === "Value";
  return { header: isKeyed ? [] : spill[0].filter(isText), rows: spill.map(([label]) => label).filter(isText) };
}

/** What a workbook can rely on of one function. */
export function signatureOf(name, declaration) {
  const { argumentNames, parameters, settings, outputs } = declaration;
  const withDefault = (key, parameter) => (parameter?.fallback ? `${key}=${parameter.fallback.value ?? ""}` : key);
  return {
    arguments: argumentNames.map((key) => withDefault(key, parameters[key])),
    settings: Object.entries(settings).flatMap(([key, setting]) => [
      withDefault(key, setting),
      ...(setting.choices ?? []).map((word) => `${key}:${word}`),
    ]),
    spills: Object.fromEntries(
      Object.keys(outputs)
        .filter((output) => !("figure" in outputs[output]))
        .map((output) => [output, spillLabels(name, declaration, output)]),
    ),
  };
}
