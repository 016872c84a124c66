/** The columns that a table may fill. A pipe has no width of its own. */
export const terminalWidth = (): number => process.stdout.columns || 100;

export const fitsTerminal = (text: string): boolean =>
  text.split('\n').every(({ length }) => length <= terminalWidth());
