// Builds dist/. With --quick it keeps the old files, and skips the types.
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { promisify } = require('node:util');
const { buildLibrary, buildTypes } = require('./build-library');
const { ROOT } = require('./bundle');

async function buildSite() {
  const webpack = require('webpack');
  const siteConfig = require('../webpack.config');
  const stats = await promisify(webpack)(siteConfig({}, { mode: 'production' }));
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
}

async function build(isQuick) {
  if (!isQuick) rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  await Promise.all([isQuick || buildTypes(), buildLibrary(), buildSite()]);
}

build(process.argv.includes('--quick')).catch((error) => {
  console.error(error.stdout || error.message);
  process.exitCode = 1;
});
