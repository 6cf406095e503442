import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Which of our folders each folder may import. cli/, deploy/ and test/ may import all. */
const mayImport = {
  core: [],
  proto: [],
  daemon: ["core"],
  host: ["core", "daemon"],
  kube: ["core", "daemon"],
  "nri-plugin": ["core", "daemon", "host", "proto"],
  "oss-agent": ["core", "daemon", "host", "kube", "proto", "nri-plugin"],
  "oss-master": ["core", "daemon", "kube", "proto"],
  webhook: ["core", "daemon", "kube"],
  console: ["core"],
};
const folders = [...Object.keys(mayImport), "cli", "deploy", "test"];
const pureCore = { regex: "^(node:|pino$)", message: "core/ is pure: no I/O and no logger." };
const typesOnly = {
  regex: "^(\\.\\./)+core/",
  allowTypeImports: true,
  message: "console/ imports only types from core/: the master decides, and the page shows.",
};
const furtherLimits = { core: [pureCore], console: [typesOnly] };

const importDirections = Object.entries(mayImport).map(([folder, allowed]) => {
  const forbidden = folders.filter((other) => other !== folder && !allowed.includes(other));
  const direction = {
    regex: `^(\\.\\./)+(${forbidden.join("|")})/`,
    message: `${folder}/ may import ${allowed.join(", ") || "nothing of ours"}.`,
  };
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    ignores: ["**/*.test.ts"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [direction, ...(furtherLimits[folder] ?? [])] }],
    },
  };
});

/** Each folder of core/ may import only those before it, so that no circle can form. */
const coreFolders = [
  ...["base", "pod", "crd", "dialects", "forecast", "usage", "account", "placement", "guard", "report"],
  ...["admission", "offer", "eviction", "extensions", "metrics-api", "service-api", "balance"],
];
const coreOrder = coreFolders.map((folder, index) => {
  const forbidden = [...coreFolders.slice(index + 1), ...folders];
  const direction = {
    regex: `^(\\.\\./)+(${forbidden.join("|")})/`,
    message: `core/${folder}/ may import ${coreFolders.slice(0, index).join(", ") || "nothing of ours"}.`,
  };
  return {
    files: [`core/${folder}/**/*.ts`],
    ignores: ["**/*.test.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: [direction, pureCore] }] },
  };
});

/** A command's own decisions stand beside it in pure/, under the same rule as core/. */
const pureCommandLogic = {
  files: ["cli/*/pure/**/*.ts"],
  ignores: ["**/*.test.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { ...pureCore, message: "A command's pure/ folder has no I/O and no logger." },
          {
            regex: `^(\\.\\./)+(${folders.filter((folder) => folder !== "core").join("|")})/`,
            message: "A command's pure/ folder may import only core/.",
          },
        ],
      },
    ],
  },
};

export default defineConfig(
  { ignores: ["dist/", "proto/generated/"] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["**/*.test.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  importDirections,
  coreOrder,
  pureCommandLogic,
);
