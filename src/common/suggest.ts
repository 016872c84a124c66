import { distance } from 'fastest-levenshtein';

const MOST_LISTED = 12;

/** The cure for an unknown name, as a sentence: the nearest known name, or else the choices. */
export function suggest(unknown: string, known: readonly string[], most = MOST_LISTED): string {
  const edits = (name: string) => distance(unknown.toLowerCase(), name.toLowerCase());
  const nearest = known.toSorted((a, b) => edits(a) - edits(b)).at(0);
  if (nearest === undefined) return 'There is nothing to choose from here.';
  if (edits(nearest) <= Math.max(1, Math.round(unknown.length / 3))) return `Did you mean "${nearest}"?`;
  const rest = known.length > most ? ` and ${known.length - most} more` : '';
  return `Choose from ${known.slice(0, most).join(', ')}${rest}.`;
}
