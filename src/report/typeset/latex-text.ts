// Users' text as LaTeX that compiles with no package, and how wide it will be.

const spelled = (characters: string, commands: string, spell: (command: string) => string): [string, string][] =>
  commands.split(' ').map((command, i) => [[...characters][i], spell(command)]);

const SPELLINGS = new Map<string, string>([
  ...[...'&%$#_{}'].map((character): [string, string] => [character, `\\${character}`]),
  ...spelled('\\~^<>|', 'backslash asciitilde asciicircum less greater bar', (name) => `\\text${name}{}`),
  // A bare `[` or `*` at the start of a row would be read as part of the `\\` before it.
  ['[', '{[}'],
  ['*', '{*}'],
  // These two would join with their neighbours, and babel gives the second a meaning.
  ['`', '{}`{}'],
  ['"', '\\texttt{\\char34}'],
  ['−', '$-$'],
  ['–', '--'],
  ['—', '---'],
  ...spelled(
    'αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΦΨΩ≤≥≠≈∞',
    'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau upsilon ' +
      'varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega leq geq neq approx infty',
    (name) => `$\\${name}$`,
  ),
]);

/** What LaTeX's default fonts have beyond that: ASCII, and the accented letters of western Europe. */
const IS_NATIVE = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/;

const OTHER = '\\anychar';

/** XeLaTeX and LuaLaTeX take any character. pdfLaTeX would stop at one that it does not know, so that becomes "?". */
const OTHER_DEFINITION = String.raw`\providecommand{${OTHER}}[1]{\ifdefined\Umathcode#1\else\ifcsname u8:\detokenize{#1}\endcsname
  {\ifnum\pdfstrcmp{\encodingdefault}{OT1}=0 \fontencoding{T1}\selectfont\fi#1}\else
  ?\PackageWarning{tailwalk}{\detokenize{#1} is set as ?. Use XeLaTeX or LuaLaTeX, with a font that has it}\fi\fi}%`;

/** The definitions that must come before `latex`. */
export const definitionsFor = (latex: string): string[] => (latex.includes(`${OTHER}{`) ? [OTHER_DEFINITION] : []);

/** One line, with each accent joined to its letter. */
export const tidied = (text: string): string => text.normalize('NFC').replace(/[\s\p{Cc}]+/gu, ' ');

export const latexText = (text: string): string =>
  [...text]
    .map((one, i, all) => {
      if (one === '-' && all[i + 1] === '-') return '-{}';
      return SPELLINGS.get(one) ?? (IS_NATIVE.test(one) ? one : `${OTHER}{${one}}`);
    })
    .join('');

/** In ems of Computer Modern, rounded up. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[il.,:;!'`[\]|]/, 0.28],
  [/[ fj-]/, 0.34],
  [/[rstI()]/, 0.4],
  [/[cez]/, 0.45],
  [/[\dago/*?$\\{}–]/, 0.5],
  [/[bdhknpquvxyJS"_~^]/, 0.56],
  [/[m%#]/, 0.84],
  [/[A-LN-VX-Zw=+<>&@−à-ÿα-ω]/, 0.79],
];
const WIDEST = 1.03;

export const widthOf = (text: string): number =>
  [...text].reduce((total, one) => total + (WIDTHS.find(([kind]) => kind.test(one))?.[1] ?? WIDEST), 0);
