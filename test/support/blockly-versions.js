const { execSync } = require('node:child_process');
const { existsSync, mkdirSync, readFileSync, renameSync } = require('node:fs');
const { join } = require('node:path');
const { devDependencies } = require('../../package.json');

const VERSIONS = { 11: '11.2.2', 12: devDependencies.blockly, 13: '13.3.0' };
const MODULES = join(__dirname, '../../node_modules');

/** The major version that the browser tests run on. */
const TESTED_MAJOR = Number(process.env.BLOCKLY ?? 12);

/** The package's folder. npm would not install two majors side by side, so the others are unpacked on first use. */
function blocklyFolder(major = TESTED_MAJOR) {
  if (VERSIONS[major] === devDependencies.blockly) return join(MODULES, 'blockly');
  const cache = join(MODULES, '.cache');
  const folder = join(cache, `blockly-${VERSIONS[major]}`);
  if (existsSync(folder)) return folder;
  const draft = `${folder}-${process.pid}`;
  mkdirSync(draft, { recursive: true });
  execSync(`npm pack --silent blockly@${VERSIONS[major]} && tar -xzf blockly-${VERSIONS[major]}.tgz`, {
    cwd: draft,
  });
  if (!existsSync(folder)) renameSync(join(draft, 'package'), folder);
  return folder;
}

/** For esbuild. */
function blocklyAliases(major) {
  return {
    'blockly/core': join(blocklyFolder(major), 'blockly_compressed.js'),
    'blockly/msg/en': join(blocklyFolder(major), 'msg/en.js'),
  };
}

/** In place of the site's blockly.js. */
function blocklyScript(major) {
  return Object.values(blocklyAliases(major))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n;');
}

module.exports = { blocklyAliases, blocklyFolder, blocklyScript, TESTED_MAJOR };
