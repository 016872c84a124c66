import { InputError, listed, type Warning } from '../common/index.js';
import { dateRecogniser } from './files/date-column.js';
import { readDates } from './files/dates.js';
import { findHeader, findSymbol } from './files/fields.js';
import type { Files } from './files/files.js';
import { isMissing } from './files/numbers.js';
import { openGrid } from './files/open-grid.js';
import { nameKey } from './names.js';
import type { DataOptions } from './schema.js';

type Spell = Exclude<NonNullable<DataOptions['membership']>, string>[number];

const FROM = ['from', 'start', 'startdate', 'fromdate', 'added', 'dateadded', 'joined', 'entry', 'begin'];
const TO = ['to', 'end', 'enddate', 'todate', 'thru', 'until', 'removed', 'dateremoved', 'left', 'exit', 'ending'];

async function readSpells(files: Files, path: string, dateFormat?: string): Promise<Spell[]> {
  const recognise = dateRecogniser(dateFormat);
  const { grid } = await openGrid(files, path, (cell) => recognise(cell) !== undefined);
  const filled = [...Array(grid.rows).keys()].filter((row) => grid.cells(row).some(Boolean));
  const columnsOf = (cells: string[]) => [findSymbol(cells), findHeader(cells, FROM), findHeader(cells, TO)];
  const header = filled.find((row) => columnsOf(grid.cells(row)).every((column) => column >= 0));
  if (header === undefined) {
    throw new InputError('BAD_MEMBERSHIP', `${grid.source} needs a header with the columns asset, from and to.`);
  }
  const [asset, from, to] = columnsOf(grid.cells(header));
  const rows = filled.filter((row) => row > header);
  // Both columns are in one format, so they settle it together.
  const dated = rows
    .flatMap((row) => [from, to].map((column) => ({ row, cell: grid.cell(row, column) })))
    .filter(({ cell }) => !isMissing(cell));
  const place = (i: number) => grid.place(dated[i].row);
  const { dates } = readDates(
    dated.map(({ cell }) => cell),
    place,
    dateFormat,
  );
  const iso = new Map(dated.map(({ cell }, i) => [cell, dates[i]]));
  return rows.map((row) => ({
    asset: grid.cell(row, asset),
    from: iso.get(grid.cell(row, from)),
    to: iso.get(grid.cell(row, to)),
  }));
}

/** dates × assets: 1 on the dates, both ends included, when an asset is a member. */
export async function loadMembership(
  { membership: given, dateFormat, assets: chosen }: DataOptions,
  files: Files,
  assets: readonly string[],
  dates: readonly string[],
): Promise<{ membership?: Uint8Array; warnings: Warning[] }> {
  if (given === undefined) return { warnings: [] };
  // The data's dateFormat settles an ambiguous file, but must not spoil one with ISO dates.
  const spells =
    typeof given === 'string'
      ? await readSpells(files, files.locate(given)).catch((error: unknown) => {
          if (dateFormat === undefined) throw error;
          return readSpells(files, files.locate(given), dateFormat);
        })
      : given;
  const positions = new Map(assets.map((asset, j) => [nameKey(asset), j]));
  const membership = new Uint8Array(dates.length * assets.length);
  const unpriced = new Set<string>();
  const unlisted = new Set(assets);
  for (const { asset, from = '', to = '9' } of spells) {
    if (from > to) {
      throw new InputError(
        'BAD_MEMBERSHIP',
        `data.membership: ${asset} joins on ${from}, after it leaves on ${to}. Swap them.`,
      );
    }
    const j = positions.get(nameKey(asset));
    if (j !== undefined) {
      unlisted.delete(assets[j]);
      dates.forEach((date, t) => (membership[t * assets.length + j] ||= Number(date >= from && date <= to)));
    } else if (!chosen && to >= dates[0] && from <= dates[dates.length - 1]) unpriced.add(String(asset));
  }
  if (unlisted.size === assets.length) {
    throw new InputError(
      'BAD_MEMBERSHIP',
      `data.membership names none of the assets. Spell them as the data do: ${listed(assets)}.`,
    );
  }
  const warnings: Warning[] = [];
  if (unpriced.size > 0) {
    const message = `The data lack some members: ${listed([...unpriced])}. Leaving out those that failed flatters the results.`;
    warnings.push({ code: 'MEMBERS_WITHOUT_DATA', message });
  }
  if (unlisted.size > 0) {
    warnings.push({
      code: 'NEVER_MEMBERS',
      message: `Not in data.membership, and so never held: ${listed([...unlisted])}.`,
    });
  }
  return { membership, warnings };
}
