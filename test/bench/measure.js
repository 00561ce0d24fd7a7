function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median of each contestant's milliseconds. They take turns, so that all meet the same noise; one round warms up. */
async function race(contestants, rounds = 7) {
  const times = contestants.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contestant] of contestants.entries()) times[index].push(await contestant(round));
  }
  return times.map((list) => median(list.slice(1)));
}

/** As `race`, for work in this process. Each runs on its own, so that none pays for collecting another's garbage. */
async function raceApart(works, rounds) {
  const medians = [];
  for (const work of works) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 500));
    medians.push(...(await race([() => timed(work)], rounds)));
  }
  return medians;
}

/** A target is `{ atMost }`, a multiple of the baseline, or `{ faster }`, a fraction of it. */
function printRow(work, ours, baseline, { atMost, faster } = {}, unit = 'ms') {
  const figure = (value) => `${value.toPrecision(3).replace(/.*e.*/, () => Math.round(value))} ${unit}`;
  const ratio = atMost
    ? `${(ours / baseline).toFixed(2)} times`
    : `${(baseline / ours).toFixed(1)} times faster`;
  const holds = atMost ? ours <= atMost * baseline : ours * faster <= baseline;
  const target = atMost ? `at most ${atMost}` : faster && `${faster} times faster`;
  console.log(
    `| ${[work, figure(ours), figure(baseline), ratio, target ? `${target}: ${holds ? 'met' : 'missed'}` : ''].join(' | ')} |`,
  );
}

module.exports = { median, printRow, race, raceApart, timed };
