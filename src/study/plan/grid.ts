import { rulesSchema } from '../../backtest/index.js';
import { suggest } from '../../common/index.js';
import { isEstimator } from '../../estimate/index.js';
import { isMeasure } from '../../measures/index.js';
import { isMapping, shown, type Path, type StudyDocument } from '../document/document.js';

/** One swept key with its values. */
interface GridAxis {
  /** As shown, such as `beta` or `costs.bps`. */
  readonly label: string;
  /** Where its value goes in a strategy: under `params`, or under one of the rules. */
  readonly target: readonly string[];
  readonly values: readonly unknown[];
  readonly path: Path;
}

/** One position on each axis. */
export type GridCell = readonly { readonly axis: GridAxis; readonly index: number; readonly value: unknown }[];

const RULES = Object.keys(rulesSchema.shape);

/** Keys are dotted or nested. A parameter wins over a rule of its name. `params` is undefined where a plugin takes any. */
export function axesOf(
  grid: Record<string, unknown>,
  params: readonly string[] | undefined,
  path: Path,
  document: StudyDocument,
): GridAxis[] {
  const axes = Object.entries(grid).flatMap(([key, values]) =>
    flatten(key.split('.'), values, [...path, key], document),
  );
  const aimed = axes.map((axis) => {
    const [first, ...rest] = axis.target;
    const isRule = RULES.includes(first) && (rest.length > 0 || !params?.includes(first));
    if (first === 'params' && rest.length === 0 && !axis.values.every(isMapping))
      throw document.refusal(axis.path, 'must list mappings of parameters, such as [{ beta: 0.9 }, { beta: 0.95 }].');
    if (isRule || first === 'params') return axis;
    if (!params || params.includes(first)) return { ...axis, target: ['params', ...axis.target] };
    throw document.refusal(
      axis.path,
      `is neither a parameter of this strategy nor a key that can be swept. ${suggest(first, [...params, ...RULES])}`,
    );
  });
  refuseOverlaps(aimed, document);
  return aimed;
}

/** The later axis would win, while the cell's name gave the earlier one's value. */
function refuseOverlaps(axes: readonly GridAxis[], document: StudyDocument): void {
  const setBy = new Map<string, GridAxis>();
  for (const axis of axes) {
    for (const key of axis.values.flatMap((value) => keysSet(axis.target, value))) {
      const other = setBy.get(key) ?? axis;
      if (other !== axis) throw document.refusal(axis.path, `sets ${key}, as ${other.label} does. Sweep it once.`);
      setBy.set(key, axis);
    }
  }
}

function keysSet(target: readonly string[], value: unknown): string[] {
  if (isMapping(value) && !isMeasure(value))
    return Object.entries(value).flatMap(([key, inner]) => keysSet([...target, key], inner));
  const key = target.join('.');
  return [key === 'window' ? 'window.length' : key];
}

function flatten(target: readonly string[], values: unknown, path: Path, document: StudyDocument): GridAxis[] {
  if (isMapping(values)) {
    return Object.entries(values).flatMap(([key, inner]) => flatten([...target, key], inner, [...path, key], document));
  }
  if (!Array.isArray(values) || values.length === 0) {
    throw document.refusal(path, `is ${shown(values)}, but must be a list of values to try, such as [0.9, 0.95].`);
  }
  const seen = new Set<string>();
  for (const [index, value] of values.entries()) {
    if (seen.has(labelOf(value))) throw document.refusal([...path, index], `repeats ${shown(value)}. Keep it once.`);
    seen.add(labelOf(value));
  }
  const label = (target[0] === 'params' && target.length > 1 ? target.slice(1) : target).join('.');
  return [{ label, target, values, path }];
}

export const countCells = (axes: readonly GridAxis[]): number =>
  axes.reduce((count, { values }) => count * values.length, 1);

/** Every combination, with the last axis changing fastest. */
export const cellsOf = (axes: readonly GridAxis[]): GridCell[] =>
  axes.reduce<GridCell[]>(
    (cells, axis) => cells.flatMap((cell) => axis.values.map((value, index) => [...cell, { axis, index, value }])),
    [[]],
  );

/** A value within a strategy's name. */
export function labelOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(labelOf).join(', ')}]`;
  if (!isMapping(value)) return String(value);
  if (isEstimator(value) || isMeasure(value)) return value.name;
  return `{${Object.entries(value)
    .map(([key, inner]) => `${key}: ${labelOf(inner)}`)
    .join(', ')}}`;
}
