export type Fields = Record<string, unknown>;

/** A language of settings files. Its functions throw an error whose message is a clause about the file. */
export interface Format {
  parse(text: string): unknown;
  /** Sets some fields of the table `key.name`, which is made if need be, and leaves the other text as it is. */
  set(text: string, key: string, name: string, fields: Fields): string;
}

export function lineEndOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}
