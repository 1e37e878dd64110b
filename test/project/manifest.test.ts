import { readFileSync } from "node:fs";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { DEVELOPMENT_URL } from "../../cli/built-site";
import { functionsMetadata } from "../../functions/excel/metadata";
import { VERSION } from "../../functions/version";

// The rules are from Microsoft's "manifest element ordering", "shared runtime" and "custom functions JSON" pages.

const elements = [];
const open = [{ children: [] }];
const parser = new SaxesParser();
parser.on("opentag", ({ name, attributes }) => {
  const element = { name, attributes, children: [], text: "" };
  open.at(-1).children.push(element);
  open.push(element);
  elements.push(element);
});
parser.on("text", (text) => (open.at(-1).text += text.trim()));
parser.on("closetag", () => open.pop());
parser.write(readFileSync("manifest.xml", "utf8")).close();

const all = (name) => elements.filter((element) => element.name === name);
const childNames = (element) => element.children.map(({ name }) => name).join(" ");
const resources = new Map(
  all("Resources")[0].children.flatMap(({ children }) =>
    children.map(({ attributes }) => [attributes.id, attributes.DefaultValue]),
  ),
);
const resolved = (element) => resources.get(element.attributes.resid);

describe("manifest.xml", () => {
  test("elements are in the schema's order", () => {
    expect(childNames(all("OfficeApp")[0])).toBe(
      "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl " +
        "Hosts Requirements DefaultSettings Permissions VersionOverrides",
    );
    expect(childNames(all("Host")[1])).toBe("Runtimes AllFormFactors DesktopFormFactor");
    expect(childNames(all("ExtensionPoint")[0])).toBe("Script Page Metadata Namespace");
    expect(childNames(all("DesktopFormFactor")[0])).toBe("GetStarted FunctionFile ExtensionPoint");
    expect(childNames(all("Control")[0])).toBe("Label Supertip Icon Action");
    expect(childNames(all("Resources")[0])).toBe("bt:Images bt:Urls bt:ShortStrings bt:LongStrings");
  });

  test("the functions, the button and the pane share one long-lived runtime in the namespace ESO", () => {
    const users = [all("Runtime")[0], all("Page")[0].children[0], all("FunctionFile")[0], all("Action")[0].children[0]];
    expect(new Set(users.map(({ attributes }) => attributes.resid)).size).toBe(1);
    expect(all("Runtime")[0].attributes.lifetime).toBe("long");
    expect(all("Set").map(({ attributes }) => `${attributes.Name} ${attributes.MinVersion}`)).toEqual([
      "SharedRuntime 1.1",
      "ExcelApi 1.12",
    ]);
    expect(resolved(all("Namespace")[0])).toBe("ESO");
  });

  test("every resource is used, defined and within its length", () => {
    const used = new Set(elements.map(({ attributes }) => attributes.resid).filter(Boolean));
    expect([...used].sort()).toEqual([...resources.keys()].sort());
    for (const id of used) expect(id.length).toBeLessThanOrEqual(32);
    for (const [list, limit] of [
      ["bt:ShortStrings", 125],
      ["bt:LongStrings", 250],
    ]) {
      for (const { attributes } of all(list)[0].children)
        expect(attributes.DefaultValue.length).toBeLessThanOrEqual(limit);
    }
  });

  test("every icon is a PNG of its stated size", () => {
    const icons = [
      [all("IconUrl")[0].attributes.DefaultValue, 32],
      [all("HighResolutionIconUrl")[0].attributes.DefaultValue, 64],
      ...all("bt:Image")
        .filter(resolved)
        .map((image) => [resolved(image), Number(image.attributes.size)]),
    ];
    for (const [url, size] of icons) {
      const png = readFileSync(url.replace(DEVELOPMENT_URL, ""));
      expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", size, size]);
    }
  });

  test("the manifest, the package and the engine have one version", () => {
    expect(all("Version")[0].text).toBe(`${VERSION}.0`);
    expect(JSON.parse(readFileSync("package.json", "utf8")).version).toBe(VERSION);
  });
});

describe.each(functionsMetadata(DEVELOPMENT_URL).functions)(
  "functions.json: $id",
  ({ id, description, parameters }) => {
    test("keeps to Excel's limits", () => {
      expect(id).toMatch(/^[A-Z][A-Z0-9]+$/);
      for (const text of [description, ...parameters.map((parameter) => parameter.description)]) {
        expect(text).toMatch(/^.{1,128}$/);
      }
      const optional = parameters.map((parameter) => parameter.optional);
      expect(optional, "required arguments come first").toEqual(optional.toSorted());
    });
  },
);
