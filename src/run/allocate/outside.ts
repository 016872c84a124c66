// Holdings that are none of the study's assets.
import { InputError, listed, quoted, suggest, type Warning } from '../../common/index.js';
import { nameKey, type OutsideHolding } from '../../data/index.js';
import type { Plan } from '../../study/index.js';

/** Refuses them, or else says that they are kept. `source` is where the holdings came from. */
export function checkOutside(
  outside: readonly OutsideHolding[],
  source: string,
  areKept: boolean,
  { dataset, study }: Plan,
): Warning[] {
  const names = [...new Set(outside.map(({ asset }) => asset))];
  if (names.length === 0) return [];
  const isChosen = study.data.assets && !Array.isArray(study.data.prices ?? study.data.returns);
  const where = isChosen ? 'data.assets' : 'the data';
  const [is, it] = names.length === 1 ? ['is', 'it'] : ['are', 'them'];
  const problem = `${source}: ${listed(names.map(quoted))} ${is} not in ${where}.`;
  const typos = names.flatMap((asset) => {
    const question = typoQuestion(asset, dataset.history.market.assets);
    return question ? { code: 'LIKELY_TYPO', message: `${quoted(asset)} may be a typo. ${question}`, asset } : [];
  });
  if (!areKept) {
    const fix =
      `To leave ${it} alone and allocate the rest, add --keep-outside (in the library, keepOutside: true). ` +
      `To let the strategies trade ${it}, add ${it} to ${where}.`;
    throw new InputError('UNKNOWN_NAME', [problem, ...typos.map(({ message }) => message), fix].join(' '));
  }
  return [
    {
      code: 'OUTSIDE_STUDY',
      message: `${problem} Left alone, with no orders and no part in the wealth that is allocated.`,
    },
    ...typos.map((typo) => ({
      ...typo,
      message: `${typo.message} If so, correct it: the orders ignore that holding.`,
    })),
  ];
}

/** For a near miss of an asset's name, its letters in another order, or the name with an exchange's code, as in KO.N. */
function typoQuestion(name: string, assets: readonly string[]): string | undefined {
  const parts = name.split(/[\s.:]+/).map(nameKey);
  const stem = parts.length === 2 ? assets.find((asset) => parts.includes(nameKey(asset))) : undefined;
  const lettersOf = (text: string) => [...nameKey(text)].sort().join('');
  const swapped = assets.find((asset) => lettersOf(asset) === lettersOf(name));
  const advice = suggest(stem ?? swapped ?? name.slice(0, 100), assets);
  // Where nothing is near, the advice is a list of the choices.
  return advice.endsWith('?') ? advice : undefined;
}
