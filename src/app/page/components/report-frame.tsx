import { useEffect, useRef, useState } from 'preact/hooks';

export interface ThemeProps {
  readonly isDark: boolean;
  readonly setDark: (isDark: boolean) => void;
}

/** The report exactly as it is saved. It keeps its own controls, and shares its theme with the page. */
export function ReportFrame({ report, isDark, setDark }: ThemeProps & { report: Blob }) {
  const frame = useRef<HTMLIFrameElement>(null);
  const [html, setHtml] = useState<string>();
  const [page, setPage] = useState<Document | null>();
  useEffect(() => void report.text().then(setHtml), [report]);

  useEffect(() => {
    if (!page) return;
    const root = page.documentElement;
    if (root.classList.contains('dark') !== isDark) page.querySelector<HTMLElement>('.actions .theme')?.click();
    const observer = new MutationObserver(() => setDark(root.classList.contains('dark')));
    observer.observe(root, { attributeFilter: ['class'] });
    return () => observer.disconnect();
  }, [page, isDark]);

  const onLoad = () => {
    const loaded = frame.current?.contentDocument;
    loaded?.addEventListener('click', followLink);
    setPage(loaded);
  };
  return html ? <iframe ref={frame} title="Report" srcdoc={html} onLoad={onLoad} /> : <div class="frame-space" />;
}

/** In such a frame a link to `#section` starts at the app's address, and would load the app. */
function followLink(event: MouseEvent): void {
  const link = (event.target as Element).closest('a[href^="#"]');
  if (!link) return;
  event.preventDefault();
  const section = link.ownerDocument.getElementById(link.getAttribute('href')?.slice(1) ?? '');
  section?.setAttribute('tabindex', '-1');
  section?.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
  section?.scrollIntoView();
}
