const YEAR = 365.25 * 86_400_000;

/** The baseline: one loop that knows only the 50/200 SMA cross, with the engine's statistics. */
function plainBacktest({ time, open, close }, startingCash) {
  const count = close.length;
  const equity = new Float64Array(count);
  const trades = [];
  let cash = startingCash;
  let shares = 0;
  let entryBar = 0;
  let fastSum = 0;
  let slowSum = 0;
  let gap = NaN;
  let order = 0;
  for (let bar = 0; bar < count; bar++) {
    if (order > 0 && !shares) {
      shares = Math.floor(cash / open[bar]);
      cash -= shares * open[bar];
      entryBar = bar;
    } else if (order < 0 && shares) {
      cash += shares * open[bar];
      trades.push({ entryBar, exitBar: bar, shares, profit: shares * (open[bar] - open[entryBar]) });
      shares = 0;
    }
    equity[bar] = cash + shares * close[bar];
    fastSum += close[bar] - (bar >= 50 ? close[bar - 50] : 0);
    slowSum += close[bar] - (bar >= 200 ? close[bar - 200] : 0);
    const next = bar >= 199 ? fastSum / 50 - slowSum / 200 : NaN;
    order = 0;
    if (next > 0 && gap <= 0) order = 1;
    else if (next < 0 && gap >= 0) order = -1;
    gap = next;
  }

  let total = 0;
  let squares = 0;
  let losses = 0;
  let drawdown = 0;
  let longest = 0;
  let peakBar = 0;
  for (let bar = 1; bar < count; bar++) {
    const change = equity[bar] / equity[bar - 1] - 1;
    total += change;
    squares += change * change;
    if (change < 0) losses += change * change;
    drawdown = Math.max(drawdown, 1 - equity[bar] / equity[peakBar]);
    if (bar - peakBar > 1) longest = Math.max(longest, time[bar] - time[peakBar]);
    if (equity[bar] >= equity[peakBar]) peakBar = bar;
  }
  const steps = count - 1;
  const years = (time[steps] - time[0]) / YEAR;
  const mean = total / steps;
  const toAnnual = Math.sqrt(steps / years);
  const deviation = Math.sqrt((squares - total * mean) / (steps - 1));
  const annual = (equity[steps] / startingCash) ** (1 / years) - 1;
  const sum = (valueOf) => trades.reduce((subtotal, trade) => subtotal + valueOf(trade), 0);
  return {
    finalEquity: equity[steps],
    annualReturnPct: 100 * annual,
    buyAndHoldPct: 100 * (close[steps] / open[201] - 1),
    volatilityPct: 100 * deviation * toAnnual,
    sharpe: (mean / deviation) * toAnnual,
    sortino: (mean / Math.sqrt(losses / steps)) * toAnnual,
    calmar: annual / drawdown,
    maxDrawdownPct: 100 * drawdown,
    maxDrawdownDays: longest / 86_400_000,
    exposurePct:
      (100 * (sum((trade) => trade.exitBar - trade.entryBar) + (shares ? count - entryBar : 0))) / count,
    tradeCount: trades.length,
    winRatePct: (100 * sum(({ profit }) => profit > 0)) / trades.length,
    profitFactor: sum(({ profit }) => Math.max(0, profit)) / sum(({ profit }) => Math.max(0, -profit)),
    averageTrade: sum(({ profit }) => profit) / trades.length,
  };
}

module.exports = { plainBacktest };
