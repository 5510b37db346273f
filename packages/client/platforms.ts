import { config } from '../../package.json';

/** The platforms that have a binary, in Node's words. */
export const PLATFORMS = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'] as const;

export type Platform = (typeof PLATFORMS)[number];

/** Undefined where no binary is built. */
export const THIS_PLATFORM: Platform | undefined = PLATFORMS.find(
  (platform) => platform === `${process.platform}-${process.arch}`,
);

export function platformPackage(platform: Platform): string {
  return `${config.publishedScope}/${platform}`;
}

export function binaryName(platform: string): string {
  return platform.startsWith('win32') ? 'clicker.exe' : 'clicker';
}
