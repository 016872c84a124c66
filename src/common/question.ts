/** A key for reading a file that the file leaves open, with the values that would fit. A form can ask it. */
export interface ReadingQuestion {
  readonly key: string;
  readonly answers: readonly { readonly value: string | number; readonly label: string }[];
  /** The value that was used, where the file could be read without an answer. */
  readonly assumed?: string | number;
}
