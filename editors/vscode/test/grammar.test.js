// Colours lines with the engine that VS Code uses.

const assert = require("node:assert");
const fs = require("node:fs");
const test = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => require("../syntaxes/express.tmLanguage.json"),
  });
  return registry.loadGrammar("source.express");
}

const grammar = loadGrammar();

// The innermost scope of the first `part` in the line.
async function scopeOf(part, line) {
  const offset = line.indexOf(part);
  const { tokens } = (await grammar).tokenizeLine(line, textmate.INITIAL);
  const token = tokens.find((each) => each.startIndex <= offset && offset < each.endIndex);
  return token.scopes.at(-1).replace(".express", "");
}

const CASES = [
  ["Entity", "Entity coil;", "keyword.other"],
  ["coil", "Entity coil;", "entity.name.type"],
  ["area", "FUNCTION area : REAL;", "entity.name.function"],
  ["REAL", "FUNCTION area : REAL;", "support.type"],
  ["SIZEOF", "SIZEOF(set_of_things)", "support.function"],
  ["set_of", "SIZEOF(set_of_things)", "source"],
  ["E-3", "1.5E-3", "constant.numeric"],
  ["2", "point2", "source"],
  ["-- s", "'it''s -- s' x", "string.quoted.single"],
  ["x", "'it''s -- s' x", "source"],
  ["IF", "(* (* *) IF *) x", "comment.block"],
  ["x", "(* (* *) IF *) x", "source"],
  ["wr:", '(*"s.e.wr:WR1" Text. *)', "entity.name.tag"],
  ["Text", '--"e" Text.', "comment.line.double-dash"],
];

for (const [part, line, scope] of CASES) {
  test(`${part} in ${line}`, async () => assert.equal(await scopeOf(part, line), scope));
}
