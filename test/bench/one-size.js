// Runs one kind of work at one size in a process of its own. Prints milliseconds, megabytes added, and peak megabytes.
const { manyOperators, priceFile, randomBars, SMA_CROSS, sumTree } = require('./inputs');
const { median, timed } = require('./measure');

const engine = () => require('../../dist/engine.cjs');
const languageTools = () => require('../../dist/language.cjs');
const builtIn = () => languageTools().readMetadata(engine().builtInMetadata()).language;

/** Each prepares its input, and gives the work. */
const WORKS = {
  compile(size) {
    const { compile } = require('../../dist/index.cjs');
    const text = JSON.stringify(manyOperators(size, 100));
    return () => compile(text);
  },
  parse(size) {
    const language = builtIn();
    const code = languageTools().toCode(sumTree(size), language);
    return () => languageTools().parseCode(code, language);
  },
  check(size) {
    const language = builtIn();
    const tree = sumTree(size);
    return () => languageTools().checkTree(tree, language);
  },
  async convert(size) {
    const { savedJsonOf, codeOfSavedJson } = await require('./convert').converters();
    const text = savedJsonOf(sumTree(size));
    return () => codeOfSavedJson(text);
  },
  backtest(size) {
    const { backtest } = engine();
    const bars = randomBars(size);
    return () => backtest(SMA_CROSS, { prices: { X: bars } }, { cash: 1e6 }).trades;
  },
  prices(size) {
    const { readPrices } = engine();
    const bytes = Buffer.from(priceFile(size));
    return () => readPrices(bytes);
  },
};

async function measure(name, size) {
  const work = await WORKS[name](size);
  const used = () => {
    globalThis.gc?.();
    return process.memoryUsage();
  };
  const before = used();
  const result = work();
  const after = process.memoryUsage();
  const peak = process.resourceUsage().maxRSS / 1024;
  const added = (after.heapUsed + after.arrayBuffers - before.heapUsed - before.arrayBuffers) / 2 ** 20;
  console.log(median([1, 2, 3, 4, 5].map(() => timed(work))), added, peak, typeof result);
}

measure(process.argv[2], Number(process.argv[3]));
