// @ts-check
const { LanguageClient } = require("vscode-languageclient/node");

/**
 * Starts `foretell lsp` for grammar files.
 * @param {import("vscode").ExtensionContext} context
 * @returns {Promise<void>}
 */
exports.activate = async (context) => {
  /** @type {LanguageClient} */
  const client = new LanguageClient(
    "Foretell",
    { command: "foretell", args: ["lsp"] },
    { documentSelector: [{ language: "foretell" }] },
  );
  context.subscriptions.push(client);
  await client.start();
};
