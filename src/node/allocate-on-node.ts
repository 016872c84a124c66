// `allocate` with Node's threads, and the file of orders.
import { readFileSync, statSync } from 'node:fs';
import { field, InputError, listed, tableOf } from '../common/index.js';
import { toCsv } from '../report/index.js';
import {
  allocateToday,
  chooseStrategies,
  NEVER_DECIDED,
  type AllocateOptions,
  type Allocations,
  type Order,
} from '../run/index.js';
import type { Plan } from '../study/index.js';
import { writeWhole } from './files/write-whole.js';
import { nodeHost } from './node-host.js';
import { filesIn } from './open-study.js';

export interface NodeAllocateOptions extends AllocateOptions {
  /** How many threads compute. Default: chosen by the size of the study. */
  readonly workers?: number;
  /** Where to write one strategy's orders, as CSV. Default: nowhere. */
  readonly out?: string;
}

/** How a file of orders starts. */
const FIRST_HEADINGS = 'action,asset,shares,';

export async function allocateOnNode(
  plan: Plan,
  { workers, out, ...options }: NodeAllocateOptions,
): Promise<Allocations> {
  if (out !== undefined) checkOrdersFile(out, plan, options);
  const allocations = await allocateToday(plan, nodeHost({ workers }), options, filesIn());
  if (out !== undefined) writeWhole(out, ordersCsv(out, allocations));
  return allocations;
}

const refusal = (file: string, problem: string) =>
  new InputError('CANNOT_WRITE', `Cannot write the orders to ${file}: ${problem}`);

/** Refuses now what would fail, or destroy something, only after the work. */
function checkOrdersFile(file: string, plan: Plan, { holdings, strategy }: AllocateOptions): void {
  if (!holdings)
    throw refusal(
      file,
      'orders need --holdings. For a new account, give a file with the rows asset,value and cash,10000.',
    );
  // Each strategy's orders are for the whole account, so a broker that got them all would trade it several times over.
  const { chosen } = chooseStrategies(plan.strategies, strategy);
  if (chosen.length > 1)
    throw refusal(file, `the file holds one strategy's orders. Name one with --strategy: ${listed(chosen)}.`);
  if (/\.(xlsx?|ods|pdf|json|html?|md|tex)$/i.test(file)) throw refusal(file, 'they are CSV. Name a .csv file.');
  if (holdsSomethingElse(file))
    throw refusal(file, 'that would replace a file that does not hold orders. Name another file.');
}

function holdsSomethingElse(file: string): boolean {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size > 0 && !readFileSync(file, 'utf8').trimStart().startsWith(FIRST_HEADINGS);
  } catch {
    // There is no such file, or writing it will say what is wrong.
    return false;
  }
}

function ordersCsv(file: string, { date, holdings, strategies, warnings }: Allocations): string {
  const [{ name, orders, reason }] = strategies;
  const undecided = warnings.find(({ code }) => code === NEVER_DECIDED);
  if (!orders || !holdings || undecided) {
    const problem = undecided?.message ?? `${name} has no weights. ${reason}`;
    throw refusal(file, `${problem} Any file of that name is from an earlier command.`);
  }
  // Cents, or more for an account that is counted in a large unit.
  const decimals = Math.max(2, 4 - Math.floor(Math.log10(holdings.wealth)));
  const money = (value: number) => Number(Math.abs(value).toFixed(decimals));
  const weight = (key: 'currentWeight' | 'targetWeight' | 'weightAfter') =>
    field<Order>(key, 'percent', (order) => Number(order[key].toFixed(6)));
  return toCsv(
    tableOf(orders, [
      field('action', 'text', ({ amount }) => (amount > 0 ? 'buy' : 'sell')),
      field('asset', 'text', 'asset'),
      field('shares', 'number', ({ shares }) => shares && Math.abs(shares)),
      field('price', 'number', ({ price }) => price && Number(price.toPrecision(12))),
      field('amount', 'number', ({ amount }) => money(amount)),
      field('cost', 'number', ({ cost }) => money(cost)),
      weight('currentWeight'),
      weight('targetWeight'),
      weight('weightAfter'),
      field('strategy', 'text', () => name),
      field('date', 'text', () => date),
    ]),
  );
}
