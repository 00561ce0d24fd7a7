import type { StrategyError } from '../../../language/errors';
import { own } from '../../../language/json';
import { dataKey, type DataFile, type DataSummary } from '../../backend/data-file';
import { shortNumber, shortTime, timingText } from '../../engine/backtest/report';
import type { PriceOptions } from '../../engine/data/price-options';
import { fileOfSymbol, symbolOfFileName, unpack } from '../../engine/data/unpack';
import { button, checkbox, labelled, note, optionElements, table, zoneList } from '../ui/controls';
import { openDialog } from '../ui/dialog';
import { fill, h, type Child } from '../ui/dom';
import { debounced, latestOnly, onAbort } from '../ui/events';
import { baseName, bytesOf } from '../ui/files';
import type { Translate } from '../ui/translate';
import type { EngineContext } from './engine-context';

export function extentText(
  { count, from = '', to = '', skipped, report }: DataSummary,
  kind: DataFile['kind'],
  t: Translate,
): string {
  const values = {
    count: count.toLocaleString('en-US'),
    from: shortTime(from, report?.timing),
    to: shortTime(to, report?.timing),
    skipped,
  };
  const extent =
    kind === 'feed'
      ? t('{count} items, {from} to {to}.', values)
      : t('{count} bars, {from} to {to}.', values);
  return skipped ? `${extent} ${t('Skipped: {skipped}.', values)}` : extent;
}

export function previewOf(summary: DataSummary, kind: DataFile['kind'], t: Translate): Child[] {
  const { timing, otherColumns = [] } = summary.report ?? {};
  const headers = summary.columns.map(([role, header]) =>
    header && header.toLowerCase() !== role ? `${t(role)} (${header})` : t(role),
  );
  const rows = summary.rows.map((row) =>
    row.map((cell, column) => {
      if (cell === null) return '–';
      if (typeof cell === 'number') return shortNumber(cell);
      return column ? cell : shortTime(cell, timing);
    }),
  );
  return [
    h('p', '', extentText(summary, kind, t)),
    timing && note(timingText(timing, t)),
    table(t('The first and last rows, as read'), headers, rows),
    otherColumns.length > 0 && note(t('For the “column” block: {names}', { names: otherColumns.join(', ') })),
    ...summary.notes.map(note),
  ];
}

function suggestedName(file: File, kind: DataFile['kind']): string {
  return kind === 'feed' ? baseName(file) : symbolOfFileName(file.name);
}

/** Shows how a file reads, and takes the options that settle what is ambiguous. Settles when the dialog closes. */
export async function openDataDialog(
  context: EngineContext,
  picked: File,
  kind: DataFile['kind'],
): Promise<void> {
  const { model, data, call, t } = context;
  const unpacked = await unpack(await bytesOf(picked, 'dataBytes'), picked.name);
  const choice = (...options: [string, string][]): HTMLSelectElement =>
    h('select', '', ...optionElements([[t('Detect'), ''], ...options]));
  const name = h('input', { value: suggestedName(picked, kind), autocomplete: 'off' });

  const zones = zoneList();
  const [adjustLabel, adjust] = checkbox(t('Adjust for splits and dividends'), false);
  const settings: Record<
    Exclude<keyof PriceOptions, 'symbol' | 'adjust'>,
    [label: string, control: HTMLInputElement | HTMLSelectElement]
  > = {
    dateOrder: [
      t('Date order'),

      choice([t('Day first'), 'dmy'], [t('Month first'), 'mdy'], [t('Year first'), 'ymd']),
    ],
    decimal: [t('Decimal mark'), choice([t('Point'), '.'], [t('Comma'), ','])],
    duplicates: [t('Repeated times'), choice([t('Keep the first'), 'first'], [t('Keep the last'), 'last'])],
    zone: [t('Time zone'), h('input', { placeholder: t("The file's own, or UTC"), list: zones.id })],
    dayStart: [t('A day starts at'), h('input', { type: 'time' })],
    stamps: [t('Bars are dated by'), choice([t('Their start'), 'start'], [t('Their end'), 'end'])],
    columns: [t('Columns'), h('input', { placeholder: 'date,open,high,low,close,volume' })],
  };
  const file = (): DataFile => ({
    kind,
    name: name.value.trim(),
    content: fileOfSymbol(unpacked, name.value.trim()).content,
    options: {
      ...Object.fromEntries(
        Object.entries(settings).flatMap(([key, [, { value }]]) =>
          value.trim() ? [[key, value.trim()]] : [],
        ),
      ),
      ...(adjust.checked && { adjust: true }),
    },
  });
  const reworded = ({ message, option = '', line, reason }: StrategyError): string => {
    const [label] = own(settings, option) ?? [];
    if (!label) return message;
    const cause = line === undefined ? reason : t('Row {line}: {reason}', { line, reason });
    return `${cause} ${t('Set “{option}” above.', { option: label })}`;
  };

  const result = h('div', { class: 'sb-data-preview', 'aria-live': 'polite' }, note(t('Reading…')));
  const proposal = h(
    'p',
    'sb-callout',
    t('These prices have a split, which a backtest would book as a gain or loss.'),
    ' ',
    button(t('Adjust the prices'), () => adjust.click()),
  );
  const inspect = async (): Promise<void> => {
    const signal = nextSignal();
    const isReplacing = data.files.some(
      (other) => dataKey(other) === dataKey({ kind, name: name.value.trim() }),
    );
    const read = async (): Promise<DataSummary> =>
      call('inspect', [file()], { signal, timeLimit: undefined });
    const shown = await read().then(
      (summary) => [
        summary.report?.needsAdjusting && proposal,
        ...previewOf(summary, kind, t),
        isReplacing && note(t('This replaces the file that is loaded under that name.')),
      ],
      (error) => [h('p', 'sb-complaint', reworded(error))],
    );
    if (!signal.aborted) fill(result, ...shown);
  };
  const isNamedInRules = [...model.analysis.codes.values()].some((code) =>
    code.toUpperCase().includes(JSON.stringify(name.value)),
  );
  const [tradeLabel, trade] = checkbox(t('Trade this symbol in backtests'), !isNamedInRules);
  const add = async (): Promise<void> => {
    if (!file().name) throw new Error(t('Give it a name.'));
    await data.add(file()).catch((error) => Promise.reject(new Error(reworded(error))));
    if (kind === 'prices' && trade.checked) model.setSettings({ symbol: file().name });
  };
  const nameField =
    kind === 'feed'
      ? labelled(
          t('Feed name'),
          name,
          note(t('For a Google News block, the name of its topic, such as TECHNOLOGY.')),
        )
      : labelled(t('Symbol'), name);
  const optionFields =
    kind === 'feed'
      ? []
      : [...Object.values(settings).map(([label, control]) => labelled(label, control)), adjustLabel, zones];
  const form = h('div', 'sb-form', nameField, ...optionFields);
  const { signal } = openDialog(context, {
    title: t('Load {file}', { file: picked.name }),
    wide: true,
    body: [form, result, kind === 'prices' && tradeLabel],
    submit: [t('Load'), add],
  });
  const nextSignal = latestOnly(signal);
  form.addEventListener('input', debounced(inspect, 250, signal));
  inspect();
  await new Promise<void>((resolve) => onAbort(signal, resolve));
}
