const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { ROOT } = require('./bundle');

const REMARKS = {
  '@observablehq/sample-datasets': 'aapl.csv is price history from Yahoo! Finance, 2013 to 2018.',
  'lightweight-charts':
    'TradingView Lightweight Charts™. Copyright (c) TradingView, Inc. https://www.tradingview.com/',
  '@blockly/field-dependent-dropdown': 'Copyright Google LLC.',
  blockly: 'Copyright Google LLC.',
};

function noticeOf(name) {
  const folder = join(ROOT, 'node_modules', name);
  const { version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = existsSync(folder) && readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const terms =
    license === 'Apache-2.0' || !file
      ? `Licensed under ${license}: https://spdx.org/licenses/${license}`
      : readFileSync(join(folder, file), 'utf8').trim();
  return [`${name} ${version}`, REMARKS[name], terms].filter(Boolean).join('\n');
}

/** The licence notices of bundled packages. */
function noticesOf(packages) {
  const ours = 'Strategy Blocks, licensed under Apache-2.0. It includes:';
  return `${[ours, ...[...packages].sort().map(noticeOf)].join('\n\n---\n\n')}\n`;
}

module.exports = { noticesOf };
