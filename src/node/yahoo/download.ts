import { InputError, listed, messageOf, TailwalkError, type Warning } from '../../common/index.js';
import { fileOf, readCached, writeCached, type PriceHistory } from './cache.js';
import { isStub, shortfall } from './flaws.js';
import { REAL_NETWORK, type Network } from './patient-fetch.js';

const EARLIEST = '1900-01-01';

interface Request {
  readonly symbols: readonly (string | number)[];
  readonly folder: string;
  readonly from?: string;
  readonly refresh?: boolean;
}

interface Failure {
  readonly symbol: string;
  readonly reason: string;
  /** Whether the user must correct something, or may simply try again. */
  readonly isInput: boolean;
}

interface Obtained extends PriceHistory {
  readonly cached: boolean;
  /** Why a new download did not replace it. */
  readonly keptBecause?: string;
}

export interface Downloaded {
  readonly histories: Obtained[];
  readonly failures: Failure[];
}

/**
 * Each symbol's history, from the cache where that goes back far enough. A download replaces a history whole and never
 * extends it, because each dividend and split changes all the adjusted prices before it. One that is
 * worse than the cached history is discarded.
 */
export async function download(request: Request, network: Network = REAL_NETWORK): Promise<Downloaded> {
  const { folder, from = EARLIEST, refresh = false } = request;
  const symbols = [...new Set(request.symbols.map((symbol) => String(symbol).trim().toUpperCase()))];
  let client: Promise<(symbol: string, from: string) => Promise<PriceHistory>> | undefined;

  const obtain = async (symbol: string): Promise<Obtained> => {
    if (!/^[\w^][\w^.=&-]{0,39}$/.test(symbol)) {
      throw new InputError('BAD_SYMBOL', 'this is not a symbol; write one like KO, BRK-B, VOD.L or ^GSPC');
    }
    const cached = readCached(folder, symbol, refresh);
    // With no date asked for, whatever was fetched before is what the user means.
    const start = cached && (request.from === undefined || cached.from <= from) ? cached.from : from;
    if (cached?.from === start && !refresh) return { ...cached, cached: true };
    client ??= import('./client.js').then(({ yahooClient }) => yahooClient(network));
    const history = await (await client)(symbol, start);
    const flaw = cached && shortfall(history, cached);
    if (flaw) {
      const cure = `To take the new one all the same, delete ${fileOf(folder, symbol)} and fetch again.`;
      const keptBecause = `Yahoo's new history of ${symbol} ${flaw}, so the one of ${cached.downloadedOn} is kept. ${cure}`;
      return { ...cached, cached: true, keptBecause };
    }
    writeCached(folder, history);
    return { ...history, cached: false };
  };

  const outcomes = await Promise.allSettled(symbols.map(obtain));
  return {
    histories: outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : [])),
    failures: outcomes.flatMap((outcome, j) =>
      outcome.status === 'rejected' ? toFailure(symbols[j], outcome.reason) : [],
    ),
  };
}

const toFailure = (symbol: string, error: unknown): Failure => ({
  symbol,
  reason: messageOf(error),
  isInput: error instanceof InputError,
});

/** Names each symbol that failed, if any did. */
export function refuseFailures({ histories, failures }: Downloaded): void {
  if (failures.length === 0) return;
  const isInput = failures.every((failure) => failure.isInput);
  const message = [
    `No prices for ${failures.length} of ${failures.length + histories.length} symbols:`,
    ...failures.map(({ symbol, reason }) => `  ${symbol}: ${reason}`),
    `${histories.length > 0 ? 'The others are kept in the cache. ' : ''}${isInput ? 'Correct or remove these.' : 'Try again later.'}`,
  ].join('\n');
  throw isInput ? new InputError('UNKNOWN_SYMBOL', message) : new TailwalkError('DOWNLOAD_FAILED', message);
}

/** Yahoo quotes some exchanges in hundredths. Returns are the same in either unit. */
const MAJOR_UNITS: Record<string, string> = { GBp: 'GBP', GBX: 'GBP', ZAc: 'ZAR', ILA: 'ILS', USX: 'USD' };

const majorUnit = (currency: string | null) =>
  currency && Object.hasOwn(MAJOR_UNITS, currency) ? MAJOR_UNITS[currency] : currency;

/** A price in pounds where Yahoo gives pence, so that it can price orders. */
export const inMajorUnits = (price: number, { currency }: PriceHistory): number =>
  majorUnit(currency) === currency ? price : price / 100;

export function downloadWarnings(histories: readonly Obtained[], to?: string): Warning[] {
  const warnings: Warning[] = [];
  for (const history of histories) {
    const { symbol: asset, keptBecause, dates } = history;
    if (keptBecause) warnings.push({ code: 'CACHE_KEPT', message: keptBecause, asset });
    if (!isStub(history)) continue;
    const message = `Yahoo gave a single price for ${asset}, on ${dates[0]}, as it sometimes does by mistake. Try tailwalk fetch --refresh later.`;
    warnings.push({ code: 'SINGLE_PRICE', message, asset });
  }
  const groupedBy = (keyOf: (history: PriceHistory) => string | null) =>
    [...new Set(histories.map(keyOf))].flatMap((key) =>
      key
        ? `${key} (${listed(histories.filter((history) => keyOf(history) === key).map(({ symbol }) => symbol))})`
        : [],
    );
  const currencies = groupedBy(({ currency }) => majorUnit(currency));
  if (currencies.length > 1) {
    const message = `The prices are in different currencies: ${currencies.join(', ')}. Returns leave out exchange rates.`;
    warnings.push({ code: 'MIXED_CURRENCIES', message });
  }
  const days = groupedBy(({ downloadedOn }) => downloadedOn);
  if (to === undefined ? days.length > 1 : histories.some(({ downloadedOn }) => downloadedOn <= to)) {
    const message = `Some prices may end early, as they were downloaded on ${days.join(', ')}. Update them with tailwalk fetch --refresh.`;
    warnings.push({ code: 'OLD_CACHE', message });
  }
  for (const { symbol } of histories.filter(({ adjusted }) => !adjusted)) {
    const message = `Yahoo has no adjusted closes for ${symbol}, so its returns leave out any dividends.`;
    warnings.push({ code: 'NOT_ADJUSTED', message, asset: symbol });
  }
  return warnings;
}
