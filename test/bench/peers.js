const { execFileSync } = require('node:child_process');
const { existsSync, mkdirSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');

const PEERS = ['trading-signals@8.4.1', 'indicatorts@2.2.2', '@ixjb94/indicators@1.2.4', 'papaparse@5.7.2'];
const FOLDER = join(__dirname, '../../node_modules/.cache/bench-peers');

/** Loads a library that we compare with. They are installed on first use. */
function peer(name) {
  if (!existsSync(join(FOLDER, 'node_modules', name))) {
    mkdirSync(FOLDER, { recursive: true });
    execFileSync('npm', ['install', '--prefix', FOLDER, '--ignore-scripts', '--silent', ...PEERS], {
      stdio: 'inherit',
    });
  }
  return createRequire(join(FOLDER, 'index.js'))(name);
}

module.exports = { peer };
