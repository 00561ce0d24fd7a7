const { execFileSync } = require('node:child_process');

/** Each work at a tenth of the contract's limit, and at the limit. */
const LARGEST = {
  compile: [10_000, 'operators'],
  parse: [100_000, 'nodes'],
  check: [100_000, 'nodes'],
  convert: [100_000, 'nodes'],
  backtest: [5_000_000, 'bars'],
  prices: [5_000_000, 'rows'],
};

function growth() {
  console.log(
    '\n| Work | Size | Time | Memory | At ten times the size: time | Memory |\n|---|---|---|---|---|---|',
  );
  for (const [name, [largest, unit]] of Object.entries(LARGEST)) {
    const [small, large] = [largest / 10, largest].map((size) => {
      // With so large a nursery little is collected, so the heap's growth is nearly all that the work allocates.
      const flags = [
        '--expose-gc',
        '--min-semi-space-size=512',
        '--max-semi-space-size=512',
        '--max-old-space-size=8192',
      ];
      return execFileSync(process.execPath, [...flags, require.resolve('./one-size'), name, size])
        .toString()
        .split(' ')
        .map(Number);
    });
    const times = (index) => `${(large[index] / small[index]).toFixed(1)} times`;
    console.log(
      `| ${name} | ${(largest / 10).toLocaleString('en-US')} ${unit} | ${small[0].toFixed(1)} ms | ${small[1].toFixed(1)} MB | ${times(0)} | ${times(1)} |`,
    );
  }
}

module.exports = { growth };
