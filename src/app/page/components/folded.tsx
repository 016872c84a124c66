import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

interface FoldedProps {
  readonly summary: ComponentChildren;
  /** Opens it. Only the user closes it, so that a field does not vanish as it is corrected. */
  readonly isWanted: boolean;
  readonly children: ComponentChildren;
}

export function Folded({ summary, isWanted, children }: FoldedProps) {
  const [isOpen, setOpen] = useState(false);
  useLayoutEffect(() => void (isWanted && setOpen(true)), [isWanted]);
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {(isOpen || isWanted) && children}
    </details>
  );
}
