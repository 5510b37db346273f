/** The bundle's `__filename`. The build declares it, since the bundler would put this machine's path in its place. */
declare const BUNDLE_FILENAME: string;

/** The file that the client runs from. */
export const CLIENT_FILE: string = BUNDLE_FILENAME;
