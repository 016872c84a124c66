// The app starts at page/main.tsx and worker/main.ts. These parts of it need no browser.
export * from './page/state/draft.js';
export * from './page/state/study-text.js';
