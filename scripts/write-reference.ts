import { writeFileSync } from "node:fs";
import { referencePage } from "./reference";

writeFileSync(new URL("../docs/functions.md", import.meta.url), referencePage());
