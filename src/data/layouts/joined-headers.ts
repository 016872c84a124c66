import { isField as isKnownField, namesValue } from '../source/fields.js';
import { headerKey } from '../source/names.js';
import type { NamedColumn } from '../tables/header.js';
import { defineLayout } from './layout.js';
import { readFieldOfEach, type FieldColumn } from './pick-field.js';

const LAYOUT = 'an asset and a field in each header';

function split({ index, name }: NamedColumn, isField: (text: string) => boolean): FieldColumn[] {
  const text = name.slice(0, 100).replace(/^\('(.*)', '(.*)'\)$/, '$1 $2');
  const cuts = [...text.matchAll(/[._ :|-]+/g)].map((cut) => [
    text.slice(0, cut.index),
    text.slice(cut.index + cut[0].length),
  ]);
  const pair = cuts.find(([, tail]) => isField(tail)) ?? cuts.findLast(([head]) => isField(head))?.toReversed();
  return pair?.[0] && !isField(text) ? [{ index, name: pair[0], field: pair[1] }] : [];
}

/** Headers that join an asset and a field: KO.Adjusted, KO Adj Close, Close_KO or ('Close', 'KO'). */
export const joinedHeaders = defineLayout(50, (table) => {
  const given = headerKey(String(table.options.column ?? ''));
  const isGiven = (text: string) => given !== '' && headerKey(text) === given;
  const joined = table.numeric.flatMap((column) => split(column, (text) => isKnownField(text) || isGiven(text)));
  // The user's field may be the only one that is known.
  const ofGiven = joined.filter(({ field }) => isGiven(field) && !isKnownField(field));
  if (ofGiven.length > 1) return readFieldOfEach(table, LAYOUT, ofGiven);
  // Portfolios may be called "Small Value" and "Small Low".
  const fields = joined.map(({ field }) => field).filter((field) => !/^value$/i.test(field));
  if (joined.length < table.numeric.length || !namesValue(fields)) return undefined;
  return readFieldOfEach(table, LAYOUT, joined);
});
