// Builds dist/gleaner.js: one file with every dependency, so the image and the package need no node_modules.
// The console goes beside it, in dist/console/, because every daemon keeps the source of gleaner.js in memory.
import { cp, mkdir, writeFile } from "node:fs/promises";
import { builtinModules } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const shared = {
  absWorkingDir: join(import.meta.dirname, ".."),
  bundle: true,
  format: "esm",
  legalComments: "eof",
  logLevel: "warning",
};

/**
 * An import of one of Node's own modules is hoisted out of the command that needs it, and evaluates every export:
 * node:http alone then loads a WebSocket client of 14 MiB. This takes only the names in use, when they are needed.
 */
const builtinsOnDemand = {
  name: "builtins-on-demand",
  setup(bundler) {
    const filter = new RegExp(`^(node:)?(${builtinModules.join("|")})$`);
    bundler.onResolve({ filter }, ({ path, kind }) =>
      kind === "import-statement" ? { path: path.replace("node:", ""), namespace: "builtin" } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: "builtin" }, ({ path }) => ({
      contents: [
        `const builtin = require("node:${path}");`,
        "export default builtin;",
        ...Object.keys(process.getBuiltinModule(path)).map(
          (name) => `export const ${name} = /* @__PURE__ */ (() => builtin.${name})();`,
        ),
      ].join("\n"),
    }));
  },
};

/** `z.locales` keeps some fifty translations of zod's messages from being shaken out. */
const zodInEnglish = {
  name: "zod-in-english",
  setup(bundler) {
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
  },
};

/** One character beyond ASCII makes V8 hold the whole source in two bytes each. esbuild leaves them in patterns. */
async function writeAsAscii({ outputFiles: [{ path, text }] }) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text.replace(/[\u0080-\uffff]/g, escape), { mode: 0o755 });
}

const program = build({
  ...shared,
  entryPoints: ["cli/main.ts"],
  outfile: "dist/gleaner.js",
  platform: "node",
  target: "node20.19",
  // Node keeps the source in memory. Names stay, so that stack traces are readable.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  plugins: [builtinsOnDemand, zodInEnglish],
  write: false,
  banner: {
    // The bundled CommonJS libraries call require().
    js: '#!/usr/bin/env node\nimport{createRequire as bundleRequire}from"node:module";const require=bundleRequire(import.meta.url);',
  },
}).then(writeAsAscii);

const pages = build({
  ...shared,
  entryPoints: ["console/app.tsx", "console/index.html", "console/favicon.svg"],
  outdir: "dist/console",
  loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
  assetNames: "[name]",
  target: ["chrome111", "firefox115", "safari16.4"],
  minify: true,
});

/** The plugin makes system calls through koffi. Version 2 holds every platform's addon, wherever it was installed. */
async function copyAddon() {
  const [from, to] = ["node_modules/koffi", "dist/koffi"].map((folder) => join(shared.absWorkingDir, folder));
  for (const platform of ["linux_x64", "linux_arm64"])
    await cp(join(from, "build/koffi", platform), join(to, platform), { recursive: true });
  await cp(join(from, "LICENSE.txt"), join(to, "LICENSE.txt"));
}

await Promise.all([program, pages, copyAddon()]);
