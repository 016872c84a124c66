// Costs that are allowed, and likely meant in another unit.
import type { Warning } from '../../common/warning.js';
import { counted } from '../../common/wording.js';
import type { History } from '../../engine/history.js';
import { Lookback } from '../../engine/lookback.js';
import type { Settings } from '../../engine/settings.js';

type Member = { readonly name: string; readonly settings: Settings };

/** No broker charges less than this many basis points, and a fraction such as 0.001 is below it. */
const LEAST_LIKELY_BPS = 0.05;

/** Each kind is given once, for the first strategy that has it. */
export function costWarnings(members: readonly Member[], history: History): Warning[] {
  return [fractionAsBps, minTradeTooLarge].flatMap((check) =>
    members.flatMap((member) => check(member, history) ?? []).slice(0, 1),
  );
}

function fractionAsBps({ name, settings: { costs } }: Member): Warning | undefined {
  const rate = [costs.bps ?? 0, ...Object.values(costs.bpsByAsset ?? {})].find(
    (bps) => bps > 0 && bps < LEAST_LIKELY_BPS,
  );
  const message = `${name} pays ${rate} basis points a trade, which is next to nothing. For 0.1%, write 10.`;
  return rate === undefined ? undefined : { code: 'TINY_COSTS', message };
}

/** The default wealth is 100, so a minimum meant for a real account would leave it all in cash. */
function minTradeTooLarge({ name, settings }: Member, history: History): Warning | undefined {
  const { initialWealth, costs, window, firstRow } = settings;
  if (!costs.minTrade) return undefined;
  const eligible = new Lookback(history, window).span(firstRow).columns.length;
  if (costs.minTrade * eligible < initialWealth) return undefined;
  const problem = `costs.minTrade is ${costs.minTrade} for ${name}, and ${initialWealth} does not buy that much of each of ${counted(eligible, 'asset')}`;
  const message = `${problem}. Money that is not spent stays in cash. Set initialWealth to the size of your account.`;
  return { code: 'MIN_TRADE_TOO_LARGE', message };
}
