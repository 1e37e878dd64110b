import { resolve } from "node:path";
import CopyPlugin from "copy-webpack-plugin";
import { EsbuildPlugin } from "esbuild-loader";
import { tsImport } from "tsx/esm/api";
import webpack from "webpack";

const { functionsMetadata } = await tsImport("./functions/excel/metadata.ts", import.meta.url);

/** Safari 15 is the oldest web view that Excel for Mac still runs add-ins in. */
const BROWSERS = ["chrome91", "safari15"];
const metadata = functionsMetadata("https://localhost:3000/");

function config(name, { rules = [], ...own }) {
  return {
    name,
    mode: "production",
    context: import.meta.dirname,
    resolve: { extensions: [".ts", ".tsx", ".js"] },
    module: { rules: [{ test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } }, ...rules] },
    optimization: { minimizer: [new EsbuildPlugin({ target: BROWSERS, legalComments: "none" })] },
    cache: {
      type: "filesystem",
      cacheDirectory: resolve(import.meta.dirname, "dist/.cache/webpack"),
      buildDependencies: { config: [import.meta.filename] },
    },
    performance: false,
    stats: "errors-warnings",
    ...own,
  };
}

const output = (folder, own) => ({ path: resolve(import.meta.dirname, "dist", folder), ...own });

export default [
  config("library", {
    entry: { index: "./functions/library.ts" },
    target: "es2022",
    experiments: { outputModule: true },
    output: output("lib", { library: { type: "module" }, chunkFormat: "module", clean: true }),
    optimization: { minimize: false },
  }),
  config("site", {
    entry: {
      taskpane: "./taskpane/main.ts",
      worker: "./functions/runtime/worker.ts",
      "playground/playground": "./playground/main.ts",
    },
    rules: [{ test: /\.css$/, use: ["style-loader", "css-loader"] }],
    output: output("site", { chunkFilename: "chunks/[contenthash].js", clean: true }),
    plugins: [
      new webpack.DefinePlugin({ ESO_FUNCTION_NAMES: JSON.stringify(metadata.functions.map(({ id }) => id)) }),
      new CopyPlugin({
        patterns: [
          { from: "assets", to: "assets" },
          { from: "taskpane/taskpane.html" },
          { from: "playground/index.html", to: "playground" },
          { from: "package.json", to: "functions.json", transform: () => JSON.stringify(metadata) },
        ],
      }),
    ],
  }),
];
