/** A seeded random walk of one-minute bars. */
function randomBars(count) {
  let seed = 1;
  let price = 100;
  const random = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  const bars = Object.fromEntries(
    ['time', 'open', 'high', 'low', 'close', 'volume'].map((name) => [name, new Float64Array(count)]),
  );
  for (let bar = 0; bar < count; bar++) {
    bars.time[bar] = Date.UTC(2015, 0, 1) + bar * 60_000;
    bars.open[bar] = price;
    bars.close[bar] = price *= 1 + (random() - 0.5) * 0.002;
    bars.high[bar] = Math.max(bars.open[bar], price) * (1 + random() * 0.0005);
    bars.low[bar] = Math.min(bars.open[bar], price) * (1 - random() * 0.0005);
    bars.volume[bar] = Math.floor(random() * 1e5);
  }
  return bars;
}

function priceFile(count) {
  const { time, open, high, low, close, volume } = randomBars(count);
  const row = (at, bar) => [
    new Date(at).toISOString().slice(0, 19).replace('T', ' '),
    ...[open, high, low, close].map((column) => column[bar].toFixed(4)),
    volume[bar],
  ];
  return `Date,Open,High,Low,Close,Volume\n${Array.from(time, (at, bar) => row(at, bar).join()).join('\n')}\n`;
}

/** A balanced sum with about this many nodes, half of them numbers. */
function sumTree(nodes) {
  const sum = (first, count) =>
    count === 1
      ? { value: first }
      : {
          token: '+',
          args: { A: sum(first, count >> 1), B: sum(first + (count >> 1), count - (count >> 1)) },
        };
  return sum(1, nodes / 2);
}

function manyOperators(count, perCategory) {
  const operator = (index) => ({
    title: `Indicator ${index}`,
    category: `Category ${Math.floor(index / perCategory)}`,
    returns: 'number',
    params: {
      Period: { type: 'number', input: { type: 'number', default: 14 } },
      Symbol: { type: 'string', input: { type: 'text', default: 'aapl' } },
    },
    template: `{{Symbol}} indicator ${index} over {{Period}} days`,
    syntax: `{{Period}} {{Symbol}} indicator_${index}`,
  });
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`indicator_${index}`, operator(index)]),
  );
}

/** A pack's blocks as someone would write them by hand, with Blockly's own fields. */
function stockDefinitions({ blocks }) {
  const stock = (arg) => {
    if (!arg.type.startsWith('sb_')) return arg;
    return arg.options
      ? { type: 'field_dropdown', name: arg.name, options: arg.options }
      : { type: 'field_input', name: arg.name };
  };
  return blocks.map((block) => ({ ...block, rows: undefined, args0: block.args0.map(stock) }));
}

const SMA_CROSS = {
  buy: 'this_symbol close 50 sma this_symbol close 200 sma crosses_above',
  sell: 'this_symbol close 50 sma this_symbol close 200 sma crosses_below',
};

module.exports = { manyOperators, priceFile, randomBars, SMA_CROSS, stockDefinitions, sumTree };
