import { render } from 'preact';
import { App } from './components/app.js';
import { loadPrices } from './state/files.js';
import { Session } from './state/session.js';

const session = new Session();

// Left to the browser, a dropped file would replace the page. Outside the drop zones it is taken for prices.
addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
addEventListener('drop', (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  if (!(event.target as Element).closest('.drop')) loadPrices(session, files);
});

render(<App session={session} />, document.getElementById('app') as HTMLElement);
