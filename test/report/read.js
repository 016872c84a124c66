// Reads a report's HTML without a browser.
export const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const mainOf = (page) => page.slice(page.indexOf('<main')).split('</main>')[0];
export const textOf = (page) =>
  unescaped(
    mainOf(page)
      .replace(/<\/?span[^>]*>/g, '')
      .replace(/<[^>]*>/g, ' '),
  );
export const dataOf = (page) => JSON.parse(page.match(/id="page-data">(.*?)<\/script>/s)[1]);
export const sectionsOf = (page) => [...page.matchAll(/<section id="(\w+)"/g)].map(([, id]) => id);

export function chartOf(page, title) {
  const figures = [...page.matchAll(/data-chart="(\d+)"><figcaption><h3>(.*?)<\/h3>/g)];
  return dataOf(page).charts[figures.find(([, , heading]) => unescaped(heading) === title)[1]];
}

export const valuesOf = (chart, name) => chart.series.find((series) => series.name === name).values;

const plain = (html) => unescaped(html.replace(/<span class="badge.*?<\/span>|<[^>]*>/g, '')).trim();

/** By the first cell of each row: its cells by their headings, as figures in full or else as text. */
export function tableOf(page, title) {
  const figure = page.split('<figure').find((part) => unescaped(part).includes(`<h3>${title}</h3>`));
  const [headings, ...rows] = [...figure.matchAll(/<tr.*?<\/tr>/g)].map(([row]) =>
    [...row.matchAll(/<t[hd]\b([^>]*)>(.*?)<\/t[hd]>/g)].map(([, attributes, contents]) => {
      const figure = attributes.match(/data-value="(.*?)"/);
      return figure ? Number(figure[1]) : plain(contents);
    }),
  );
  return Object.fromEntries(
    rows.map((row) => [row[0], Object.fromEntries(headings.map((heading, j) => [heading, row[j]]))]),
  );
}

export const summaryOf = (page) => page.slice(page.indexOf('<main'), page.indexOf('</section>'));

export const assumptionsOf = (page) =>
  Object.fromEntries(
    [
      ...summaryOf(page)
        .match(/<dl class="facts">.*?<\/dl>/)[0]
        .matchAll(/<dt>(.*?)<\/dt><dd>(.*?)<\/dd>/g),
    ].map(([, label, value]) => [label, unescaped(value)]),
  );
