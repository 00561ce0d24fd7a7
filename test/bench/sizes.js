const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');

function gzipped(...paths) {
  return (
    paths.reduce(
      (total, path) =>
        total + gzipSync(readFileSync(join(__dirname, '../../dist', path)), { level: 9 }).length,
      0,
    ) / 1024
  );
}

/** In gzipped kilobytes. The first load is every file that the page fetches before the user acts. */
function sizes() {
  const page = [
    'index.html',
    'favicon.svg',
    'blockly.js',
    'app.js',
    'editor.js',
    'strategy/operators/metadata',
    'strategy/data',
  ];
  return {
    blockly: gzipped('site/blockly.js'),
    packRuntime: gzipped('pack/pack.mjs.txt'),
    firstLoad: gzipped(...page.map((name) => `site/${name}`)),
  };
}

module.exports = { sizes };
