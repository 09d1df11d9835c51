const globals = require("globals");

module.exports = [
  require("@eslint/js").configs.recommended,
  {
    files: ["src/bin/max7219fs-web/page/**"],
    languageOptions: { globals: globals.browser },
    rules: {
      // What anyone has written to the display must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "outerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
  {
    // The driver runs in Node.js, and hands some of its functions to the browser.
    files: ["tests/mount/web/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
