import { useSession } from './context.js';
import { Field, type FieldProps } from './field.js';
import { Warnings } from './messages.js';

const GROUPS: Readonly<Record<string, readonly FieldProps[]>> = {
  Timing: [
    { path: ['data', 'frequency'], label: 'Frequency', fallback: 'As in the file', help: 'The length of one period.' },
    {
      path: ['window', 'length'],
      label: 'Window',
      fallback: 'By the frequency',
      help: 'The past returns that each decision sees.',
    },
    {
      path: ['rebalance', 'every'],
      label: 'Rebalance',
      fallback: 'Every period',
      help: 'When to trade to new weights.',
      choices: [
        ...['week', 'month', 'quarter', 'year'].map((span) => [span, `Every ${span}`] as const),
        ['never', 'Never'],
      ],
    },
  ],
  Costs: [
    { path: ['costs', 'bps'], label: 'Trading cost', help: 'In basis points: 10 is 0.1% of each trade.' },
    { path: ['costs', 'managementFee'], label: 'Yearly fee', help: 'As a fraction: 0.01 is 1% of wealth.' },
    { path: ['riskFree'], label: 'Risk-free rate', help: 'As a fraction: 0.03 is 3% a year.' },
  ],
  Limits: [
    {
      path: ['constraints', 'minWeight'],
      label: 'Lowest weight',
      help: 'Of each asset. Below 0 allows short positions.',
    },
    { path: ['constraints', 'maxWeight'], label: 'Highest weight', help: 'Of each asset: 0.2 is 20% of wealth.' },
    {
      path: ['constraints', 'maxTurnover'],
      label: 'Highest turnover',
      fallback: 'No limit',
      help: 'At one rebalance: 0.2 replaces a fifth.',
    },
  ],
};

export function Settings() {
  const { check } = useSession();
  return (
    <section aria-labelledby="settings-title">
      <h2 id="settings-title">Settings</h2>
      {Object.entries(GROUPS).map(([title, fields]) => (
        <fieldset class="group">
          <legend>{title}</legend>
          <div class="fields">
            {fields.map((field) => (
              <Field {...field} />
            ))}
          </div>
        </fieldset>
      ))}
      <Warnings warnings={check.warnings} />
    </section>
  );
}
