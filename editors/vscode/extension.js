// Starts `expressc lsp`, which does all the work, and starts it anew when its settings change.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const settings = vscode.workspace.getConfiguration("expressc");
  const command = settings.get("path");
  const server = { command, args: ["lsp", ...settings.get("arguments")] };
  const documentSelector = [
    { language: "express", scheme: "file" },
    { language: "express", scheme: "untitled" },
  ];
  client = new LanguageClient("expressc", "expressc", server, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `"${command} lsp" could not be started. Install expressc, or check the settings expressc.path and expressc.arguments.`,
    );
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function restartIfConcerned(change) {
  if (change.affectsConfiguration("expressc")) {
    await stop();
    await start();
  }
}

function activate(context) {
  context.subscriptions.push(vscode.workspace.onDidChangeConfiguration(restartIfConcerned));
  return start();
}

module.exports = { activate, deactivate: stop };
