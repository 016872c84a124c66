// The examples in the manual.
import { codeBlocks, PAGES, textOf } from '../scripts/docs/pages.js';

export { PAGES, textOf };

/** Each block in this language, as its page, its number there and its code. */
export const examples = (language) =>
  PAGES.flatMap((page) =>
    codeBlocks(textOf(page))
      .filter((block) => block.language === language)
      .map(({ code }, i) => [page, i + 1, code]),
  );
