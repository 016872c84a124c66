import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { field, InputError, listed, tableOf, TailwalkError, type TableField } from '../../common/index.js';
import { buildPanel, dataSchema, type DataOptions } from '../../data/index.js';
import { filesIn, openStudyFile, writeWhole } from '../../node/index.js';
import {
  cacheFolder,
  download,
  downloadWarnings,
  isStub,
  refuseFailures,
  toColumn,
  type PriceHistory,
} from '../../node/yahoo/index.js';
import { toCsv } from '../../report/index.js';
import { isStudyFile, readStudyData, validate } from '../../study/index.js';
import { flagOf, jsonOption, type CommonFlags } from '../terminal/flags.js';
import { notify, print, printJson } from '../terminal/print.js';
import { formatTable } from '../terminal/table.js';

type Flags = CommonFlags & Pick<DataOptions, 'from' | 'to' | 'cache'> & { readonly refresh?: boolean };

export const EXAMPLES = `
  tailwalk fetch AAPL KO --from 2001-01-01      for a study with data: { symbols: [AAPL, KO] }
  tailwalk fetch SPY TLT GLD --out prices.csv   also as a file, for tailwalk run prices.csv
  tailwalk fetch study.yaml --refresh           bring a study's symbols up to date`;

function summaryOf({ symbol, dates, currency, downloadedOn, cached }: PriceHistory & { cached: boolean }) {
  return { symbol, first: dates[0], last: dates.at(-1), days: dates.length, currency, downloadedOn, cached };
}

const FIELDS: TableField<ReturnType<typeof summaryOf>>[] = [
  field('Symbol', 'text', 'symbol'),
  field('First', 'text', 'first'),
  field('Last', 'text', 'last'),
  field('Days', 'integer', 'days'),
  field('Currency', 'text', 'currency'),
  field('Downloaded', 'text', ({ cached, downloadedOn }) => (cached ? downloadedOn : 'now')),
];

/** The symbols on the command line, or those of the study that it names. Flags win over the study. */
async function wantedData(names: string[], { from, to, cache }: Flags) {
  const study = names.length === 1 && isStudyFile(names[0]) ? readStudyData(openStudyFile(names[0])) : undefined;
  const symbols = study ? study.data.symbols : names.flatMap((name) => name.split(',')).filter(Boolean);
  if (!symbols)
    throw new InputError('NO_SYMBOLS', `${names[0]} has no data.symbols to fetch. Add them, or name symbols here.`);
  const given = { symbols, from: from ?? study?.data.from, to: to ?? study?.data.to };
  const data = validate(dataSchema, given, ([key]) => (key === 'symbols' ? key : flagOf(key)));
  const folder = study && !cache ? cacheFolder(study.files, study.data.cache) : cacheFolder(filesIn(), cache);
  return { ...data, symbols, folder };
}

function writePrices(file: string, histories: readonly PriceHistory[], { from, to }: DataOptions): void {
  const panel = buildPanel(
    histories.map((history) => [toColumn(history)]),
    { kind: 'prices', from, to, endsAtTotalLoss: true },
    [],
  );
  const columns = ['Date', ...panel.assets].map((label) => ({ label, format: 'text' as const }));
  const rows = panel.dates.map((date, t) => [date, ...panel.columns.map((column) => column[t])]);
  writeWhole(file, toCsv({ columns, rows }));
  notify(`Wrote ${file}.`);
}

async function fetchPrices(names: string[], flags: Flags): Promise<void> {
  const data = await wantedData(names, flags);
  const { histories, failures } = await download({ ...data, refresh: flags.refresh });
  const warnings = downloadWarnings(histories, data.to);
  const symbols = histories.map(summaryOf);

  if (flags.json) {
    printJson({
      cache: data.folder,
      symbols,
      failures: failures.map(({ symbol, reason }) => ({ symbol, reason })),
      warnings,
    });
  } else if (symbols.length > 0) {
    print(formatTable(tableOf(symbols, FIELDS)));
    const mayRefresh = !flags.refresh && symbols.some(({ cached }) => cached);
    notify(`Cached in ${data.folder}.${mayRefresh ? ' Add --refresh to download again.' : ''}`);
  }
  for (const { message } of warnings) notify(`Warning: ${message}`);
  const { out } = flags;
  const lacking = [...failures, ...histories.filter(isStub)].map(({ symbol }) => symbol);
  const isKept = out !== undefined && lacking.length > 0 && existsSync(out);
  if (out && !isKept && histories.length > 0) writePrices(out, histories, data);
  if (isKept) notify(`${out} is left as it was.`);
  refuseFailures({ histories, failures });
  if (isKept) throw new TailwalkError('DOWNLOAD_FAILED', `Yahoo gave no history for ${listed(lacking)}.`);
}

export const define = (command: Command) =>
  command
    .description('download adjusted daily closes from Yahoo Finance into the cache')
    .argument('<symbols...>', "Yahoo's symbols, or a study with data.symbols")
    .option('--from <date>', 'the first date (default: all of the history)')
    .option('--to <date>', 'the last date to write with --out')
    .option('--refresh', 'download symbols again even if they are cached')
    .option('--cache <folder>', 'the folder of the cache (default: .tailwalk/yahoo)')
    .option('--out <file>', 'also write the prices as a CSV file')
    .addOption(jsonOption())
    .action(fetchPrices);
