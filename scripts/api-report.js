const { execFileSync } = require('node:child_process');
const path = require('node:path');
const ts = require('typescript');
const { ENTRIES } = require('./build-library');
const { ROOT } = require('./bundle');

const DIST = path.join(ROOT, 'dist');

/** TypeScript writes every path with forward slashes, and on Windows may change the drive letter's case. */
function isInside(folder, file, { relative, isAbsolute } = path) {
  const way = relative(folder, file);
  return !way.startsWith('..') && !isAbsolute(way);
}

/** The declarations of each entry's exports, and of every type of ours that they mention. */
function libraryReport() {
  const files = Object.keys(ENTRIES).map((name) => path.join(DIST, `${name}.d.cts`));
  const program = ts.createProgram(files, { module: ts.ModuleKind.Node16, skipLibCheck: true, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const declarations = new Map();
  const add = (found) => {
    const symbol = found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    for (const declaration of symbol.declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      const file = statement.getSourceFile();
      if (
        statement.parent !== file ||
        !isInside(DIST, file.fileName) ||
        ts.isImportDeclaration(statement) ||
        declarations.has(statement)
      )
        continue;
      declarations.set(
        statement,
        printer.printNode(ts.EmitHint.Unspecified, statement, file).replace(/^(export )?(declare )?/, ''),
      );
      const visit = (node) => {
        const mentioned = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
        if (mentioned) add(mentioned);
        ts.forEachChild(node, visit);
      };
      visit(statement);
    }
  };
  const lists = Object.keys(ENTRIES).map((name, index) => {
    const exported = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(files[index])),
    );
    exported.forEach(add);
    return `${name}: ${exported
      .map((symbol) => symbol.name)
      .sort()
      .join(', ')}`;
  });
  return [...lists, ...[...declarations.values()].sort()];
}

function commandLineReport() {
  const help = (...args) =>
    execFileSync(process.execPath, [path.join(DIST, 'cli.cjs'), ...args, '--help'], { encoding: 'utf8' });
  const commands = [
    ...help()
      .split('Commands:')[1]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);
  return commands.map((name) =>
    help(name)
      .match(/^Usage: .*|(?<=^ {2})--\S+( <\S+>)?/gm)
      .join(' '),
  );
}

/** What programs may rely on. Needs a full build. */
function apiReport() {
  const routes = Object.keys(require('../package.json').exports).join(' ');
  return `${[routes, ...commandLineReport(), ...libraryReport()].join('\n\n')}\n`;
}

module.exports = { apiReport, isInside };
