import { Failure } from '#protocol/failure.ts';

/** How files pass between this machine and the browser's. */
export interface FileAccess {
  /** Makes a file or a folder of this machine readable for the browser, and gives the path that it has there. */
  send(path: string): Promise<string>;
  /** The path here of a file that the browser has downloaded. */
  fetch(path: string): Promise<string>;
}

export const localFiles: FileAccess = { send: async (path) => path, fetch: async (path) => path };

/** A browser takes a path that it cannot read without a word, and uploads an empty file. */
export function unreachableFiles(browser: string): FileAccess {
  const refusal = (message: string): Promise<never> => Promise.reject(new Failure('unsupported operation', message));
  return {
    send: () => refusal(`Uploading is not supported for ${browser}, since no file can be sent to its machine.`),
    fetch: (path) =>
      refusal(`Saving a download is not supported for ${browser}. The file is on its machine, at ${path}.`),
  };
}
