import { isField, namesValue } from '../cells/fields.js';
import type { NamedColumn } from '../tables/header.js';
import { defineLayout } from './layout.js';
import { readFieldOfEach, type FieldColumn } from './pick-field.js';

function split({ index, name }: NamedColumn): FieldColumn[] {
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
  const joined = table.numeric.flatMap(split);
  // Portfolios may be called "Small Value" and "Small Low".
  const fields = joined.map(({ field }) => field).filter((field) => !/^value$/i.test(field));
  if (joined.length < table.numeric.length || !namesValue(fields)) return undefined;
  return readFieldOfEach(table, 'an asset and a field in each header', joined);
});
