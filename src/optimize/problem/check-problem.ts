import { suggest, TailwalkError } from '../../common/index.js';
import type { Problem } from './problem.js';

const RULES = ['all', 'hard', 'positions'];

const has = (value: unknown, key: string): boolean => typeof value === 'object' && value !== null && key in value;
const each = (value: unknown, key: string): boolean =>
  Array.isArray(value) ? value.every((item) => has(item, key)) : has(value, key);

/** Each key, with the test of its value and what that should be. */
const KEYS = new Map<string, [(value: unknown) => boolean, string]>([
  ['minimize', [(value) => each(value, 'parts'), 'a term, such as variance(window), or a list of terms']],
  [
    'maximize',
    [(value) => has(value, 'reward'), 'ratio(reward, risk). To maximise a linear term, minimise scaled(-1, term)'],
  ],
  ['subjectTo', [(value) => each(value, 'term'), 'a list of constraints, such as atMost(term, limit)']],
  ['tieBreak', [(value) => has(value, 'parts'), 'a term']],
  ['rules', [(value) => RULES.some((name) => name === value), `one of ${RULES.join(', ')}`]],
]);

/** Plugins are not type-checked, and a misspelt key would silently drop a constraint. */
export function checkProblem(problem: Problem): void {
  const refuse = (message: string): never => {
    throw new TailwalkError('BAD_PROBLEM', `optimize: ${message}`);
  };
  if (has(problem, 'parts')) refuse('this is a term, not a problem. Write optimize({ minimize: term }).');
  const given = Object.entries(problem).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    const [isValid, wanted] = KEYS.get(key) ?? refuse(`there is no key "${key}". ${suggest(key, [...KEYS.keys()])}`);
    if (!isValid(value)) refuse(`${key} must be ${wanted}.`);
  }
  const goals = given.filter(([key]) => key === 'minimize' || key === 'maximize');
  if (goals.length !== 1) refuse('give either minimize or maximize.');
  if ('maximize' in problem && given.some(([key]) => key === 'tieBreak')) refuse('tieBreak goes only with minimize.');
}
