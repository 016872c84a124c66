import { describe, expect, it } from 'vitest';
import { formatCell, formatRows, toCsv, toLatex, toMarkdown } from '../../src/report/index.js';

const tableOf = (...rows) => ({
  title: 'Results',
  columns: [
    { label: 'Name', format: 'text' },
    { label: 'Mean %', format: 'percent' },
  ],
  rows,
});

describe('CSV', () => {
  it('writes numbers in full, negative ones as numbers, and an undefined figure as nothing', () => {
    expect(toCsv(tableOf(['a', -0.012345678901234], ['b', null], ['c', NaN]))).toBe(
      'Name,Mean %\na,-0.012345678901234\nb,\nc,\n',
    );
  });

  it.each(['=1+1', '+1', '-1', '@SUM(A1)', '  =1+1', '＝1'])('keeps %j as text', (name) => {
    expect(toCsv(tableOf([name, 1]))).toContain(`\n'${name},1\n`);
  });

  it('guards headings too, and quotes what could split a cell', () => {
    const table = { title: '', columns: [{ label: '=A1', format: 'text' }], rows: [['a,"b"'], ['x;=1'], ['y\n=1']] };
    expect(toCsv(table)).toBe(`'=A1\n"a,""b"""\n"x;=1"\n"y\n=1"\n`);
  });
});

it('writes Markdown in which a name makes no markup', () => {
  expect(toMarkdown(tableOf(['a|<b>*c*\nd', -0.0123], ['e', null]))).toBe(
    '| Name | Mean % |\n| :-- | --: |\n| a\\|\\<b\\>\\*c\\* d | -1.23% |\n| e | – |\n',
  );
});

it('writes LaTeX in which a name makes no command', () => {
  expect(toLatex(tableOf(['[S&P_500] \\input{x}', -0.0123], ['#1 $', null])).split('\n')).toEqual([
    '% Needs \\usepackage{booktabs}',
    '\\noindent\\begin{tabular}{@{}lr@{}}',
    '\\toprule',
    'Name & Mean \\% \\\\',
    '\\midrule',
    '{[}S\\&P\\_500] \\textbackslash{}input\\{x\\} & $-$1.23\\% \\\\',
    '\\#1 \\$ & -- \\\\',
    '\\bottomrule',
    '\\end{tabular}',
    '',
  ]);
});

describe('LaTeX', () => {
  const named = (name) => toLatex(tableOf([name, 0.1]));
  const count = (text, part) => text.split(part).length - 1;

  it('spells Greek letters and signs, and keeps hyphens apart', () => {
    expect(named('Zürich α≤1 --x')).toContain('Zürich $\\alpha$$\\leq$1 -{}-x &');
  });

  it('guards the characters that pdfLaTeX may lack, and defines the guard only then', () => {
    expect(named('株')).toMatch(/\\providecommand\{\\anychar\}[^]*\n\\anychar\{株\} &/);
    expect(named('é')).not.toContain('anychar');
  });

  it('breaks a long name into lines, and loses none of it', () => {
    const name = 'a strategy with a very long name, '.repeat(4).trim();
    const [, lines] = named(name).match(/\[t\]\{@\{\}l@\{\}\}(.*?)\\end/);
    expect(lines.split('\\\\').length).toBeGreaterThan(2);
    expect(lines.replaceAll('\\\\', ' ')).toBe(name);
  });

  it('splits a wide table, and lets a long one run over pages, with each figure once beside its date', () => {
    const names = Array.from({ length: 15 }, (_, j) => `strategy${j}`);
    const columns = [{ label: 'Date', format: 'text' }, ...names.map((label) => ({ label, format: 'integer' }))];
    const rows = Array.from({ length: 60 }, (_, i) => [`day${i}`, ...names.map((_, j) => 15 * i + j)]);
    const latex = toLatex({ columns, rows });
    const parts = count(latex, '\\begin{longtable}');
    expect(parts).toBeGreaterThan(1);
    expect([count(latex, '\\endhead'), count(latex, '\nDate &')]).toEqual([parts, parts]);
    expect(latex).toContain('\\usepackage{booktabs,longtable}');
    for (const [day, ...figures] of rows) {
      const found = [...latex.matchAll(new RegExp(`^${day} & (.*) \\\\\\\\$`, 'gm'))];
      expect(found.flatMap(([, cells]) => cells.split(' & ').map(Number))).toEqual(figures);
    }
  });

  it('writes a table with no rows', () => expect(toLatex(tableOf())).toContain('\\midrule\n\\bottomrule'));
});

describe('figures', () => {
  it.each([
    [0.1234, 'percent', '12.3%'],
    [0.00001234, 'percent', '0.00123%'],
    [-1234567.8, 'number', '−1,234,568'],
    [0.0004, 'probability', '<0.001'],
    [0.0456, 'probability', '0.046'],
    [3.21e-9, 'scientific', '3.2e-9'],
    [0, 'scientific', '0'],
    [null, 'number', '–'],
    [Infinity, 'percent', '–'],
  ])('shows %s as a %s', (value, format, shown) => expect(formatCell(value, format)).toBe(shown));

  it('never shows a negative zero', () => expect(formatCell(-0.0001, 'number', 2)).toBe('0.00'));

  it('keeps the decimals of a column that has one outlier', () => {
    const rows = formatRows(tableOf(['a', 0.201], ['b', 0.22], ['ruined', -1]));
    expect(rows.map((row) => row[1])).toEqual(['20.1%', '22.0%', '−100.0%']);
  });

  it('lines up the decimals of a column', () => {
    expect(formatRows(tableOf(['a', 0.25], ['b', 0.003])).map((row) => row[1])).toEqual(['25.0%', '0.3%']);
  });
});
