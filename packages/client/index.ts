/// <reference lib="esnext.disposable" preserve="true" />
import { workerData } from 'node:worker_threads';
import { serveMainThread } from './sync/worker.ts';

export { browser, type ConnectOptions, type LaunchOptions } from './browser.ts';
export type { Keyboard, Mouse, Touchscreen } from './devices.ts';
export type { Element, ElementInfo, PendingElement } from './element.ts';
export * from './errors.ts';
export type { Dialog, Download, FileChooser } from './event-objects.ts';
export type { BoundingBox } from './locator.ts';
export type { ConsoleMessage, FetchResponse, Request, Response } from './network-objects.ts';
export type { Arrival, Page } from './page.ts';
export type { Cookie, StorageState, WebStorage } from './page-state.ts';
export type { Route } from './routes.ts';
export type { Selector } from './selector.ts';
export { browserSync, type ElementSync, type PageSync, type VibeSync } from './sync/index.ts';
export type { Vibe } from './vibe.ts';

// The sync API runs this same file as its worker.
if (workerData?.vibiumPort) serveMainThread(workerData);
