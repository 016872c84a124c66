// The names that a user's program, study or query can rely on, one a line.
import { join } from 'node:path';
import ts from 'typescript';
import { allocate, explain, runStudy } from '../../src/index.js';
import { studyJsonSchema } from '../../src/study/index.js';
import { cli, cliJson, query, randomData, ROOT } from '../helpers.js';

/** A small study that fills every table and every part of the result. */
export function fullStudy() {
  const data = { ...randomData(1, 50, 4), maxGap: 0 };
  data.returns.slice(40).forEach((row) => (row[3] = NaN));
  return {
    data,
    window: 10,
    rebalance: { every: 2, lag: 1 },
    costs: { bps: 10 },
    riskFree: 0.02,
    series: { cpi: { dates: ['2001-01-02', '2001-07-02'], values: { CPI: [100, 102] } } },
    inflation: { series: 'cpi' },
    flows: [{ every: 'quarter', amount: 5 }],
    strategies: [
      { use: 'wang', grid: { beta: [0.6, 0.9] } },
      { use: 'cvar', name: 'Falls back', constraints: { minReturn: 0.01 } },
      { use: 'cvar', name: 'Stops', constraints: { minReturn: 1 }, onFailure: 'stop' },
      'tuned',
      { use: 'min-variance', constraints: { maxTurnover: 0.01 } },
      { use: 'fixed-weights', params: { weights: { A0: 1 } }, constraints: { maxWeight: 0.5 } },
      { use: 'equal-weight', name: 'Selects', window: 0, select: [{ assets: ['A0', 'A1'] }] },
    ],
    evaluation: { periods: [{ name: 'Summer', from: '2001-06-01', to: '2001-08-31' }] },
    universes: { count: 2, periods: 20 },
    frontiers: [{ points: 3 }],
  };
}

/** With factors, and the odds that the money lasts. */
export function studyWithAll() {
  const { dates, returns } = randomData(2, 50, 1);
  const { series, ...study } = fullStudy();
  return {
    ...study,
    data: randomData(1, 50, 4),
    series: { ...series, factors: { kind: 'returns', dates, values: { Market: returns.flat() } } },
    evaluation: { factors: 'factors' },
    universes: { count: 2, blockLength: 5 },
  };
}

function exportedNames(entry, prefix) {
  const file = join(ROOT, `dist/src/${entry}.d.ts`);
  const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  const checker = program.getTypeChecker();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map(({ name }) => `${prefix} ${name}`);
}

async function flagNames() {
  const help = async (...command) => (await cli(ROOT, ...command, '--help')).stdout;
  const commands = (await help()).split(/^(?:Commands|Examples):$/m)[1];
  const names = [];
  for (const [, name] of commands.matchAll(/^ {2}(?!help )([a-z-]+) /gm))
    for (const [, flag] of (await help(name)).matchAll(/^ {2}(--[a-z-]+)/gm)) names.push(`flag ${name} ${flag}`);
  return names;
}

/** Each key of a JSON Schema, and each of its named values. */
function keysOf(
  { properties = {}, items, additionalProperties, anyOf = [], oneOf = [], enum: values = [], const: only },
  path,
) {
  const parts = [items, additionalProperties, ...anyOf, ...oneOf].filter((part) => typeof part === 'object');
  return [
    ...[...values, ...(only === undefined ? [] : [only])].map((value) => `${path} = ${value}`),
    ...Object.entries(properties).flatMap(([key, schema]) => [`${path}.${key}`, ...keysOf(schema, `${path}.${key}`)]),
    ...parts.flatMap((part) => keysOf(part, path)),
  ];
}

/** Each key of a document. The metrics, which recur, are listed once. */
function pathsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => pathsOf(item, path));
  if (typeof value !== 'object' || value === null || /\.(params|values|betas)$/.test(path)) return [];
  if (path.endsWith('.metrics') && path !== 'result.strategies.metrics') return [];
  return Object.entries(value).flatMap(([key, part]) =>
    part === undefined ? [] : [`${path}.${key}`, ...pathsOf(part, `${path}.${key}`)],
  );
}

export async function currentNames(db) {
  const columns = 'SELECT m.name AS owner, c.name FROM sqlite_master m, pragma_table_info(m.name) c';
  const names = [
    ...exportedNames('index', 'export'),
    ...exportedNames('core', 'core export'),
    ...(await flagNames()),
    ...keysOf(await studyJsonSchema(), 'study'),
    ...(await cliJson(ROOT, 'strategies')).strategies.flatMap(({ name, params }) =>
      keysOf(params, `params of ${name}`),
    ),
    ...pathsOf(await runStudy(fullStudy(), { db }), 'result'),
    ...pathsOf(await runStudy({ ...fullStudy(), capacity: [100, 1000] }), 'result'),
    ...pathsOf(await allocate(fullStudy(), { holdings: { values: { A0: 100 } } }), 'allocations'),
    ...pathsOf(await runStudy(studyWithAll()), 'result'),
    ...pathsOf(await explain({ ...fullStudy(), constraints: { maxWeight: 0.4 } }), 'explanation'),
    ...(await query(db, `${columns} WHERE m.name NOT LIKE 'sqlite%'`)).map(
      ({ owner, name }) => `column ${owner}.${name}`,
    ),
  ];
  return [...new Set(names)].sort();
}
