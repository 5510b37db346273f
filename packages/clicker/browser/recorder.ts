/** A video that is being made. */
export interface Recorder {
  /** Resolves when the file is whole. If the page is gone, the file holds what had been recorded. */
  stop(): Promise<void>;
}

export interface VideoSettings {
  context: string;
  path: string;
  /** In pixels, and even, as the codecs need. */
  width: number;
  height: number;
}
