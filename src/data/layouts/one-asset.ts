import { findValue, isField, namesValue } from '../source/fields.js';
import { headerKey } from '../source/names.js';
import { defineLayout } from './layout.js';
import { readOneField } from './pick-field.js';

/** LOW, OPEN and NAV are tickers too, and Value is a style, so a few such headers among others prove nothing. */
function areFieldsOfOneAsset(headers: readonly string[]): boolean {
  const fields = headers.filter(isField);
  // Price (KO) and Price (IBM).
  if (headers.length > 1 && new Set(headers.map(headerKey)).size === 1) return false;
  if (fields.length === headers.length) return namesValue(fields);
  if (fields.some((field) => headerKey(field) === 'obsvalue')) return true;
  const hasValue = namesValue(fields.filter((field) => !/^(value|nav)$/i.test(field)));
  return hasValue && fields.length > 1 && (fields.length >= 4 || fields.length >= headers.length / 2);
}

/** One asset's bars, or any table of which the user names the one `column` to read. */
export const oneAsset = defineLayout(60, (table) => {
  const { column, kind } = table.options;
  const headers = table.numeric.map(({ name }) => name);
  // Where a series has no field that is plainly its value, each is a column of its own.
  const hasOneValue = kind !== 'values' || headers.length === 1 || findValue(headers, kind) >= 0;
  const isOne = column !== undefined || (hasOneValue && areFieldsOfOneAsset(headers));
  return isOne ? readOneField(table, 'one asset', table.numeric) : undefined;
});
