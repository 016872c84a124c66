import { InputError } from '../../common/index.js';
import { findDate } from '../cells/fields.js';
import { headerKey } from '../source/names.js';
import { defineLayout } from './layout.js';

/** Each series beside dates of its own, as Bloomberg's add-in writes. Read as wide, it would be misdated. */
export const sideBySide = defineLayout(20, ({ grid, dated: { header, dateColumn } }) => {
  const keyOf = (name = '') => headerKey(name).replace(/\d+$/, '');
  const key = keyOf(header[dateColumn]);
  const second = header.findIndex((name, index) => index > dateColumn && findDate([key]) === 0 && keyOf(name) === key);
  if (second < 0) return undefined;
  const problem = `${grid.source} has dates in column ${dateColumn + 1} and again in column ${second + 1}`;
  throw new InputError(
    'SEVERAL_DATE_COLUMNS',
    `${problem}. Keep one column of dates, or give each asset a file of its own.`,
  );
});
