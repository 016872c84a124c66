import { useLayoutEffect, useState } from 'preact/hooks';
import type { Session } from '../state/session.js';
import { ActionBar } from './action-bar.js';
import { SessionContext } from './context.js';
import { Prices } from './prices.js';
import type { ThemeProps } from './report-frame.js';
import { Results } from './results.js';
import { Settings } from './settings.js';
import { Strategies } from './strategies.js';
import { StudyPanel } from './study-panel.js';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

function useTheme(): ThemeProps {
  const [isDark, setDark] = useState(prefersDark.matches);
  useLayoutEffect(() => prefersDark.addEventListener('change', ({ matches }) => setDark(matches)), []);
  useLayoutEffect(() => void document.documentElement.classList.toggle('dark', isDark), [isDark]);
  return { isDark, setDark };
}

export function App({ session }: { session: Session }) {
  const [state, setState] = useState(session.state);
  useLayoutEffect(() => void (session.onChange = setState), [session]);
  const theme = useTheme();
  const { draft, result } = state;
  return (
    <SessionContext.Provider value={{ session, state }}>
      <header>
        <p class="brand">tailwalk</p>
        <h1>Does it beat equal weight, or was it luck?</h1>
        <p class="subtitle">
          Test portfolio strategies on your own prices, against holding the same share of every asset. Everything is
          computed on this device, and your files never leave it.
        </p>
        <div class="actions">
          <button type="button" title="Change the theme" onClick={() => theme.setDark(!theme.isDark)}>
            {theme.isDark ? 'Light' : 'Dark'}
          </button>
        </div>
      </header>
      <main>
        <div class="setup">
          <div class="columns">
            <div class="form">
              <Prices />
              {draft.text && (
                <fieldset disabled={!draft.isReadable}>
                  <Strategies />
                  <Settings />
                </fieldset>
              )}
            </div>
            <StudyPanel />
          </div>
          <ActionBar />
        </div>
        {result && <Results key={result.report} result={result} {...theme} />}
      </main>
    </SessionContext.Provider>
  );
}
