import { describe, expect, test } from 'vitest';
import {
  contentsOf,
  edited,
  EMPTY_DRAFT,
  signatureOf,
  valueAt,
  withEdits,
  withFurtherFiles,
  withoutFile,
  withPrices,
  withStudy,
  withText,
} from '../../src/app/index.js';

describe('an edit of the form', () => {
  test.each([
    ['keeps a short form', 'window: 100 # weeks\n', 'window.length', 52, 'window: 52 # weeks\n'],
    [
      'keeps a long form',
      'window: { length: 9, expanding: true }\n',
      'window.length',
      5,
      'window: { length: 5, expanding: true }\n',
    ],
    ['expands a short form', 'data: a.csv # mine\n', 'data.sheet', 'B', 'data: { file: a.csv, sheet: B } # mine\n'],
    ['fills an empty section', 'costs:\n', 'costs.bps', 5, 'costs: { bps: 5 }\n'],
    ['removes a section that it empties', 'a: 1\ncosts: { bps: 5 }\n', 'costs.bps', undefined, 'a: 1\n'],
    ['removes a short form', 'a: 1\nrebalance: month\n', 'rebalance.every', undefined, 'a: 1\n'],
    ['leaves a short form that lacks the key', 'data: a.csv\n', 'data.sheet', undefined, 'data: a.csv\n'],
    ['quotes text that looks like a number', 'a: 1\n', 'title', '2024', 'a: 1\ntitle: "2024"\n'],
    [
      'leaves an anchor alone',
      'a: &c { bps: 1 }\ncosts: *c\n',
      'costs.bps',
      2,
      'a: &c { bps: 1 }\ncosts: { bps: 2 }\n',
    ],
  ])('%s', (_, before, key, value, after) => {
    const path = key.split('.');
    expect(edited(before, [[path, value]])).toBe(after);
    expect(valueAt(contentsOf(after), path)).toBe(value);
  });

  test('keeps the comments, and the keys that the form does not know', () => {
    const text = (second) =>
      `# Mine\nflows: [ { amount: 5 } ] # saved\nstrategies:\n  # first\n  - kelly\n  - ${second} # tails\n`;
    expect(edited(text('cvar'), [[['strategies', 1, 'params', 'confidence'], 0.9]])).toBe(
      text('{ use: cvar, params: { confidence: 0.9 } }'),
    );
  });
});

describe('a draft', () => {
  const files = (...names) => names.map((name) => new File([], name));
  const choose = (draft, ...names) => withPrices(draft, files(...names), ['cvar']);
  const namesIn = (draft) => draft.files.map(({ file }) => file.name);
  const usual = choose(EMPTY_DRAFT, 'a.csv');

  test('starts afresh with other prices, unless the user has changed more than the data', () => {
    const answered = withEdits(usual, [[['data', 'kind'], 'returns']]);
    expect(choose(answered, 'b.csv').contents).toEqual({
      title: 'b.csv',
      data: { file: 'b.csv' },
      strategies: ['cvar'],
    });
    const own = choose(withEdits(answered, [[['costs', 'bps'], 5]]), 'b.csv');
    expect(own.contents).toEqual({ title: 'b.csv', data: { file: 'b.csv' }, costs: { bps: 5 }, strategies: ['cvar'] });
    expect(namesIn(own)).toEqual(['b.csv']);
  });

  test('of a loaded study keeps its keys when its prices arrive', () => {
    const loaded = withStudy(EMPTY_DRAFT, 's.yaml', 'data: { file: in/a.csv, kind: returns }\n');
    expect(choose(loaded, 'a.csv').text).toBe(loaded.text);
    expect(choose(loaded, 'b.csv').contents).toEqual({ data: { file: 'b.csv', kind: 'returns' } });
  });

  test('stops suiting the window to the data once the user sets it', () => {
    expect(withText(usual, `${usual.text}# a note\n`).suitedKeys).toEqual(['frequency', 'window']);
    expect(withText(usual, `${usual.text}window: 7\n`).suitedKeys).toEqual(['frequency']);
  });

  test('makes a series of a further file that it does not name, until that is removed', () => {
    const added = withFurtherFiles(withEdits(usual, [[['riskFree'], 'bills.csv']]), files('bills.csv', 'mine.csv.gz'));
    expect(added.contents.series).toEqual({ mine: 'mine.csv.gz' });
    const removed = withoutFile(added, 'mine.csv.gz');
    expect([removed.contents.series, namesIn(removed)]).toEqual([undefined, ['a.csv', 'bills.csv']]);
  });

  test('is another study with a new copy of its file, but not with a new comment', () => {
    expect(signatureOf(withText(usual, `# a note\n${usual.text}`))).toBe(signatureOf(usual));
    expect(signatureOf(choose(usual, 'a.csv'))).not.toBe(signatureOf(usual));
  });
});
