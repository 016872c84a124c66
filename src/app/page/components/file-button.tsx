import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';

interface FileButtonProps {
  readonly label: string;
  readonly isMain?: boolean;
  readonly multiple?: boolean;
  readonly accept?: string;
  readonly onFiles: (files: File[]) => void;
}

/** The browser's own input, under a label that looks like the other buttons. */
export function FileButton({ label, isMain, onFiles, ...attributes }: FileButtonProps) {
  return (
    <label class={isMain ? 'button main' : 'button'}>
      {label}
      <input
        {...attributes}
        type="file"
        onChange={({ currentTarget: input }) => {
          if (input.files?.length) onFiles([...input.files]);
          // So that the same file can be chosen again, after it was corrected.
          input.value = '';
        }}
      />
    </label>
  );
}

interface DropZoneProps extends Pick<FileButtonProps, 'onFiles'> {
  readonly isLarge?: boolean;
  readonly children: ComponentChildren;
}

export function DropZone({ isLarge, onFiles, children }: DropZoneProps) {
  const [isOver, setOver] = useState(false);
  return (
    <div
      class={['drop', isLarge && 'large', isOver && 'over'].filter(Boolean).join(' ')}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={({ dataTransfer }) => {
        setOver(false);
        if (dataTransfer?.files.length) onFiles([...dataTransfer.files]);
      }}
    >
      {children}
    </div>
  );
}
