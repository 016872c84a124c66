import { describe, expect, test } from 'vitest';
import {
  contentsOf,
  edited,
  EMPTY_DRAFT,
  exampleDraft,
  signatureOf,
  untyped,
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

test('a ticker with a leading zero stays as it was typed', () => {
  expect(untyped('[0700, 7203, 0.5, 0]')).toEqual(['0700', 7203, 0.5, 0]);
  expect(untyped('{0005: 0.5}')).toEqual({ '0005': 0.5 });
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

  test.each([[['a.csv', 'b.csv', 'c.csv']], [['a.csv', 'c.csv']], [['a.csv']]])(
    'takes %j as its prices, though it has some of them',
    (names) => {
      const chosen = choose(withEdits(choose(EMPTY_DRAFT, 'a.csv', 'b.csv'), [[['costs', 'bps'], 5]]), ...names);
      expect([[chosen.contents.data.file].flat(), namesIn(chosen)]).toEqual([names, names]);
    },
  );

  test('keeps its settings with a new copy of its file, and its dates and assets with another file', () => {
    const narrowed = withEdits(usual, [
      [['data', 'assets'], ['KO']],
      [['data', 'sheet'], 'B'],
    ]);
    expect(choose(narrowed, 'a.csv').text).toBe(narrowed.text);
    const own = withEdits(narrowed, [[['costs', 'bps'], 5]]);
    expect(choose(own, 'b.csv').contents.data).toEqual({ file: 'b.csv', assets: ['KO'] });
  });

  test("drops the example's title, credit and frontier with its prices", () => {
    const text = '# dow.csv: by someone\ntitle: Dow\ndata: dow.csv\nfrontiers: [{ date: 1999-12-31 }]\n';
    const changed = withEdits(exampleDraft(text, new File([], 'dow.csv')), [[['costs', 'bps'], 5]]);
    const { contents, text: after } = choose(changed, 'mine.csv');
    expect(contents).toEqual({ title: 'mine.csv', data: { file: 'mine.csv' }, costs: { bps: 5 } });
    expect(after).not.toContain('someone');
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
