import { InputError, listed, type Warning } from '../../common/index.js';
import { readDates } from '../cells/dates.js';
import { findHeader, findSymbol } from '../source/fields.js';
import { isMissing } from '../cells/numbers.js';
import type { Files } from '../files/files.js';
import { defineLayout } from '../layouts/layout.js';
import { readDatedTable } from '../read/dated-table.js';
import { nameKey } from '../source/names.js';
import type { DataOptions } from '../source/schema.js';
import type { Market } from './market.js';

const refusal = (message: string) => new InputError('BAD_MEMBERSHIP', message);

const [START, END] = ['0000-01-01', '9999-12-31'];
const FROM = ['from', 'start', 'startdate', 'fromdate', 'added', 'dateadded', 'joined', 'entry', 'begin'];
const TO = ['to', 'end', 'enddate', 'todate', 'thru', 'until', 'removed', 'dateremoved', 'left', 'exit', 'ending'];

/** A row for each spell. It gives a column for each, which is 1 on its first day and on its last. */
const spells = defineLayout(0, ({ grid, options }) => {
  const filled = [...Array(grid.rows).keys()].filter((row) => grid.cells(row).some(Boolean));
  const columnsOf = (cells: string[]) => [findSymbol(cells), findHeader(cells, FROM), findHeader(cells, TO)];
  const header = filled.find((row) => columnsOf(grid.cells(row)).every((column) => column >= 0));
  if (header === undefined) throw refusal(`${grid.source} needs a header with the columns asset, from and to.`);
  const [asset, from, to] = columnsOf(grid.cells(header));
  const rows = filled.filter((row) => row > header);
  // Both columns are in one format, so they settle it together.
  const dated = rows
    .flatMap((row) => [from, to].map((column) => ({ row, cell: grid.cell(row, column) })))
    .filter(({ cell }) => !isMissing(cell));
  const cells = dated.map(({ cell }) => cell);
  const { dates } = readDates(cells, (i) => grid.place(dated[i].row), options.dateFormat);
  const iso = new Map(cells.map((cell, i) => [cell, dates[i]]));
  const columns = rows.map((row) => ({
    name: grid.cell(row, asset),
    source: grid.source,
    dates: [iso.get(grid.cell(row, from)) ?? START, iso.get(grid.cell(row, to)) ?? END],
    values: Float64Array.of(1, 1),
    locate: (i: number) => ({ place: grid.place(row), text: grid.cell(row, i ? to : from) }),
  }));
  return { description: 'spells of membership', columns };
});

async function readSpells({ membership: file = [], dateFormat }: DataOptions, files: Files, warnings: Warning[]) {
  if (typeof file !== 'string') return file;
  const read = (dateFormat?: string) => readDatedTable({ file, dateFormat }, files, 'data.membership', [spells]);
  // The data's dateFormat settles an ambiguous file, but must not spoil one with ISO dates.
  const table = await (dateFormat === undefined ? read() : read().catch(() => read(dateFormat)));
  warnings.push(...table.warnings);
  return table.columns.map(({ name, dates: [from, to] }) => ({ asset: name, from, to }));
}

/** dates × assets: 1 on the dates, both ends included, when an asset is a member. */
export async function loadMembership(
  options: DataOptions,
  files: Files,
  { assets, dates }: Pick<Market, 'assets' | 'dates'>,
  warnings: Warning[],
): Promise<Uint8Array | undefined> {
  if (options.membership === undefined) return undefined;
  const positions = new Map(assets.map((asset, j) => [nameKey(asset), j]));
  const membership = new Uint8Array(dates.length * assets.length);
  const unpriced = new Set<string>();
  const unlisted = new Set(assets);
  for (const { asset, from = START, to = END } of await readSpells(options, files, warnings)) {
    if (from > to) throw refusal(`data.membership: ${asset} joins on ${from}, after it leaves on ${to}. Swap them.`);
    const j = positions.get(nameKey(asset));
    if (j !== undefined) {
      unlisted.delete(assets[j]);
      dates.forEach((date, t) => (membership[t * assets.length + j] ||= Number(date >= from && date <= to)));
    } else if (!options.assets && to >= dates[0] && from <= dates[dates.length - 1]) unpriced.add(String(asset));
  }
  if (unlisted.size === assets.length)
    throw refusal(`data.membership names none of the assets. Spell them as the data do: ${listed(assets)}.`);
  if (unpriced.size > 0) {
    const message = `The data lack some members: ${listed([...unpriced])}. Leaving out those that failed flatters the results.`;
    warnings.push({ code: 'MEMBERS_WITHOUT_DATA', message });
  }
  if (unlisted.size > 0) {
    const message = `Not in data.membership, and so never held: ${listed([...unlisted])}.`;
    warnings.push({ code: 'NEVER_MEMBERS', message });
  }
  return membership;
}
