import { Markup, markup } from './markup.js';
import type { Chart, PageData } from './page/chart.js';
import type { Block, ChartBlock, ChoiceBlock, Page, Section, TableBlock } from './page/page.js';
import { tableMarkup } from './table-markup.js';

/** Writes the sections of one page, and collects the charts that it leaves room for. */
class Body {
  readonly charts: Chart[] = [];

  constructor(private readonly page: Page) {}

  section({ id, title, blocks }: Section): Markup {
    return markup`<section id="${id}" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>
${this.blocks(blocks)}</section>\n`;
  }

  private blocks(blocks: readonly Block[]): Markup {
    return markup`<div class="blocks">${blocks.map((block) => markup`${this.block(block)}\n`)}</div>`;
  }

  private block(block: Block): Markup {
    switch (block.kind) {
      case 'text':
        return markup`<p class="${block.tone}">${block.text}</p>`;
      case 'list':
        return markup`<ul>${block.items.map((item) => markup`<li>${item}</li>`)}</ul>`;
      case 'facts':
        return markup`<dl class="facts">${block.facts.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
      case 'code':
        return markup`<pre>${block.text}</pre>`;
      case 'table':
        return markup`<figure class="table${block.half && ' half'}">${captionMarkup(block)}${tableMarkup(block, this.page)}</figure>`;
      case 'chart':
        return markup`<figure class="chart${block.half && ' half'}" data-chart="${this.charts.push(block.chart) - 1}">${captionMarkup(block)}</figure>`;
      case 'choice':
        return this.choice(block);
    }
  }

  private choice({ label, control, panels }: ChoiceBlock): Markup {
    const contents = panels.map(
      ({ name, blocks }) => markup`<div class="panel"><h3 class="panel-name">${name}</h3>${this.blocks(blocks)}</div>`,
    );
    return markup`<div class="choice" data-label="${label}" data-control="${control}">${contents}</div>`;
  }
}

const captionMarkup = ({ title, caption }: ChartBlock | TableBlock): Markup =>
  markup`<figcaption><h3>${title}</h3>${caption && markup`<p>${caption}</p>`}</figcaption>`;

/** The page's bundled script and styles, each with its SHA-256 in base64, by which the page's policy admits it alone. */
export type PageAssets = Readonly<Record<'script' | 'style', { readonly text: string; readonly sha256: string }>>;

/** With no `<` in it, no name can end the element that holds the data. */
const dataMarkup = (data: PageData): Markup => new Markup(JSON.stringify(data).replaceAll('<', '\\u003c'));

/** One HTML file that needs no other. */
export function pageMarkup(page: Page, { script, style }: PageAssets): string {
  const { title, subtitle, strategies, families, prominent, hidden, span } = page;
  const sections = page.sections.filter(({ blocks }) => blocks.length > 0);
  const body = new Body(page);
  const contents = sections.map((section) => body.section(section));
  const links = sections.map(({ id, title }) => markup`<li><a href="#${id}">${title}</a></li>`);
  const policy = `default-src 'none'; script-src 'sha256-${script.sha256}'; style-src 'sha256-${style.sha256}'; img-src data:; base-uri 'none'; form-action 'none'`;
  return markup`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(style.text)}</style>
</head>
<body>
<header><p class="brand">tailwalk</p><h1>${title}</h1>${subtitle && markup`<p class="subtitle">${subtitle}</p>`}</header>
<nav aria-label="Contents"><ol>${links}</ol></nav>
<main${page.isSummarised && markup` class="summarised"`}>
<noscript><p class="alert">The charts need JavaScript. The text and the tables do not.</p></noscript>
${contents}</main>
<script type="application/json" id="page-data">${dataMarkup({ strategies, families, prominent, hidden, span, charts: body.charts })}</script>
<script>${new Markup(script.text)}</script>
</body>
</html>
`.source;
}
