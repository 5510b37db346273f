import type { Failure } from '#protocol/failure.ts';
import type { Bidi } from './bidi.ts';
import type { FileAccess } from './file-access.ts';
import type { Input } from './input.ts';

/** News of a tab for which BiDi has no event. */
export interface TabWatcher {
  /** A frame's URL changed within its document. */
  moved(frame: string, url: string): void;
  /** It is about to open a popup. */
  opening(url: string): void;
}

/** What the engine needs and standard BiDi does not offer. */
export interface Extras {
  /** Makes a tab render and take input even in the background. Reports the death of its process. */
  prepareTab(context: string, onCrash: () => void, watcher?: TabWatcher): Promise<void>;
  /** Runs a script in the engine's world of each later document of a tab, and so spares sending it to each. */
  preload?(context: string, source: string): Promise<void>;
  /** Comes before each action, in a browser whose tabs cannot all have the focus. */
  focusTab?(context: string): Promise<void>;
  stopLoading(context: string): Promise<void>;
  /** Ends the script that is running in the page. */
  stopScript(context: string): Promise<void>;
  /** While this is on, a file chooser only raises its event and shows no window. */
  interceptFileChooser(context: string, enabled: boolean): Promise<void>;
  /** Asks before every request of the whole browser, after any interception. A popup's first one and a worker's count too. */
  filterRequests?(allows: (url: string, isDocument: boolean) => Promise<boolean>): Promise<void>;
  /** Saves each download under a name of its own in the folder. With none, the browser keeps to its own. */
  downloadInto(folder: string | undefined, userContext: string): Promise<void>;
}

/** A client's own BiDi traffic, which keeps its ids and its subscriptions apart from the engine's. */
export interface RawChannel {
  send(command: { id: number; method: string; params: object }): void;
  onMessage(listener: (message: object) => void): void;
}

/** A running browser. Nothing above this folder knows how it was started or reached. */
export interface Browser {
  readonly bidi: Bidi;
  readonly raw: RawChannel;
  readonly extras: Extras;
  /** Such as `Chrome/156.0.8078.73`. */
  readonly product: string;
  /** How it is connected, in words. */
  readonly connection: string;
  /** Its program, or the address of one that was not started here. */
  readonly path: string;
  readonly pid?: number;
  /** It is someone's own, and was running before we came. Its settings stay as they are. */
  readonly isBorrowed?: boolean;
  /** The news that a page has begun to navigate may come this much later than the page's next answer. */
  readonly navigationLagMs?: number;
  /** How it gets at files, if it may not see those of this machine. */
  readonly files?: FileAccess;
  readonly headless: boolean;
  /** A folder that is removed with the browser, if it was started here. */
  readonly scratchFolder?: string;
  /** Aborts when the browser is gone, with the reason. */
  readonly gone: AbortSignal & { reason: Failure };
  /** The keyboard, mouse and touchscreen of one tab. */
  input(context: string): Input;
  /** Has a tab closed when we let go of a borrowed browser. */
  closeOnLeaving?(context: string): void;
  close(): Promise<void>;
}
