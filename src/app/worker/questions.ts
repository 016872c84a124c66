// What the form asks where a file of prices is ambiguous.
import type { ReadingQuestion } from '../../common/index.js';
import type { FormQuestion } from '../shared/messages.js';

/** For the keys whose values depend on the file, and so come from the reader. */
const TEXTS: Readonly<Record<string, string>> = {
  dateFormat: 'How are the dates written?',
  sheet: 'Which sheet should be read?',
  table: 'Which table should be read?',
  column: 'Which column holds the values?',
};

const KIND: FormQuestion = {
  key: 'kind',
  text: 'What are the numbers?',
  answers: [
    { label: 'Prices', keys: { kind: 'prices', unit: undefined } },
    { label: 'Returns, where 0.01 means 1%', keys: { kind: 'returns', unit: undefined } },
    { label: 'Returns, where 1 means 1%', keys: { kind: 'returns', unit: 'percent' } },
  ],
};

const choice = (key: string, text: string, labels: Record<string, string>): FormQuestion => ({
  key,
  text,
  answers: Object.entries(labels).map(([value, label]) => ({ label, keys: { [key]: value } })),
});

/** Each is asked where an error or a warning advises setting its key. */
const ADVISED: readonly (readonly [advice: RegExp, FormQuestion])[] = [
  [/\bset (kind|unit):|Check kind and unit/, KIND],
  [
    /\bSet decimal\b/,
    choice('decimal', 'Which mark comes before the decimals?', {
      point: 'A point, as in 1,234.5',
      comma: 'A comma, as in 1.234,5',
    }),
  ],
  [
    /\bset datedAt:/,
    choice('datedAt', 'When was each value taken?', {
      end: 'On the date in its row',
      start: 'At the end of the period that starts on that date',
    }),
  ],
  [
    /\bset header: none/,
    choice('header', 'The columns have no names. What are they?', { none: 'Each column is an asset' }),
  ],
  [
    /\bset frequency: daily/,
    choice('frequency', 'There are several rows a day. Which should be used?', { daily: "Each day's last" }),
  ],
];

export function questionsOf(fromReader: readonly ReadingQuestion[], messages: readonly string[]): FormQuestion[] {
  const asked = fromReader.map(({ key, answers, assumed }) => ({
    key,
    text: TEXTS[key] ?? key,
    answers: answers.map(({ label, value }) => ({ label, keys: { [key]: value } })),
    assumed,
  }));
  const advised = ADVISED.filter(([advice]) => messages.some((text) => advice.test(text))).map(([, one]) => one);
  return [...asked, ...advised].filter(({ key }, i, all) => all.findIndex((other) => other.key === key) === i);
}
