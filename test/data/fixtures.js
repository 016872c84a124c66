import { strToU8, zipSync } from 'fflate';
import { expect } from 'vitest';
import { dataSchema, loadMarket } from '../../src/data/index.js';
import { Random } from '../../src/math/index.js';
import { filesIn } from '../../src/node/index.js';
import { folderWith } from '../helpers.js';

export { folderWith };

export const filesWith = (files) => filesIn(folderWith(files));

export const load = (data, folder = '.', reserved = []) =>
  loadMarket(dataSchema.parse(data), filesIn(folder), { reserved });

/** Loads one file's contents, or several files by name. */
export function read(contents, options = {}) {
  const isOneFile = typeof contents === 'string' || contents instanceof Uint8Array;
  return load(
    { file: isOneFile ? 'data.csv' : '.', ...options },
    folderWith(isOneFile ? { 'data.csv': contents } : contents),
  );
}

/** Uniform draws from a seed. */
export function seeded(seed) {
  const random = new Random(seed);
  return () => random.uniform();
}

export const lines = (...rows) => `${rows.flat().join('\n')}\n`;

export const returnsOf = ({ assets, dates, returns }, asset) =>
  dates.map((_, t) => returns[t * assets.length + assets.indexOf(asset)]);

export const near = (values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 12)));

/** `count` days from a date, without weekends unless they are asked for. */
export function days(first, count, { weekends = false, step = 1 } = {}) {
  const dates = [];
  for (const day = new Date(first); dates.length < count; day.setUTCDate(day.getUTCDate() + step)) {
    if (weekends || day.getUTCDay() % 6 !== 0) dates.push(day.toISOString().slice(0, 10));
  }
  return dates;
}

export async function expectRefusal(work, code, ...words) {
  const error = await Promise.resolve(work).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ name: 'InputError', code });
  for (const word of words) expect(error.message).toContain(word);
}

const SPREADSHEET = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

function cellXml(value, address) {
  if (value === null) return '';
  if (typeof value === 'string') return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  if (value instanceof Date) return `<c r="${address}" s="1"><v>${value / 864e5 + 25569}</v></c>`;
  if (value.xml) return `<c r="${address}"${value.xml}</c>`;
  if (value.percent !== undefined) return `<c r="${address}" s="2"><v>${value.percent}</v></c>`;
  return `<c r="${value.at ?? address}"><v>${value.at ? 1 : value}</v></c>`;
}

/** An .xlsx file. A cell is text, a number, a Date, null, `{ percent }`, `{ xml }`, or `{ at }` for a far address. */
export function workbook(sheets, properties = '', lastRow = '') {
  const names = Object.keys(sheets);
  const rowXml = (row, i) =>
    `<row r="${i + 1}">${row.map((value, j) => cellXml(value, 'ABCDEFGH'[j] + (i + 1))).join('')}</row>`;
  const each = (write) => names.map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONS}">${properties}<sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="f" Type="${RELATIONS}/styles" Target="styles.xml"/>${each((_, i) => `<Relationship Id="s${i}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': `<styleSheet xmlns="${SPREADSHEET}"><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs></styleSheet>`,
  };
  names.forEach((name, i) => {
    parts[`xl/worksheets/sheet${i}.xml`] =
      `<worksheet xmlns="${SPREADSHEET}"><sheetData>${sheets[name].map(rowXml).join('')}${lastRow}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
