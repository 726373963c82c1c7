// For all JavaScript in the project; `just lint` runs it from the top folder.

import js from "@eslint/js";

export default [
  { ignores: ["**/target/", ".tools/", "reports/"] },
  js.configs.recommended,
  {
    rules: {
      // tsc checks names, and knows which of them Node and the browser supply.
      "no-undef": "off",
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["suite/templates/*.js", "suite/page/worker.js"], languageOptions: { sourceType: "script" } },
];
