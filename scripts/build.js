// Builds dist/. With --quick it keeps the old files, and skips the types and the minifying of the site.
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { promisify } = require('node:util');
const webpack = require('webpack');
const siteConfig = require('../webpack.config');
const { buildLibrary } = require('./build-library');
const { ROOT } = require('./bundle');

async function build(isQuick) {
  if (!isQuick) rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  await buildLibrary({ withTypes: !isQuick });
  const config = siteConfig({}, { mode: 'production' });
  config.optimization.minimize = !isQuick;
  const stats = await promisify(webpack)(config);
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
}

build(process.argv.includes('--quick')).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
