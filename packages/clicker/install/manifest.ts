import { z } from 'zod';
import { Failure } from '#protocol/failure.ts';
import { quote } from '#protocol/text.ts';
import { PLATFORM, type Product, topFolder, VERSION_FORM } from '../browser/installed/cache.ts';
import { DownloadFailure, fetchText } from './http.ts';
import type { Job } from './progress.ts';

export const CHANNELS = ['stable', 'beta', 'dev', 'canary'];

const MANIFESTS_URL = 'https://googlechromelabs.github.io/chrome-for-testing';
const SYSTEM_BROWSER =
  'the system’s own Chromium or Chrome (on Debian, `apt-get install chromium`), which is found by itself or through VIBIUM_BROWSER_PATH';

const releaseSchema = z.object({
  // It becomes the name of a folder.
  version: z.string().regex(VERSION_FORM),
  downloads: z.record(z.string(), z.array(z.object({ platform: z.string(), url: z.url({ protocol: /^https?$/ }) }))),
});
const channelsSchema = z.object({ channels: z.record(z.string(), releaseSchema) });
const versionsSchema = z.object({ versions: z.array(releaseSchema) });

export type Release = z.output<typeof releaseSchema> & { channel?: string };

function mirror(): string | undefined {
  const base = process.env.VIBIUM_DOWNLOAD_BASE_URL?.trim().replace(/\/+$/, '');
  if (!base || (/^https?:\/\//i.test(base) && URL.canParse(base))) return base || undefined;
  throw new Failure('invalid argument', 'VIBIUM_DOWNLOAD_BASE_URL must be a URL that begins with https:// or http://.');
}

async function fetchManifest<T>(name: string, schema: z.ZodType<T>, job: Job, attempts?: number): Promise<T> {
  const url = `${mirror() ?? MANIFESTS_URL}/${name}`;
  const text = await fetchText(url, job, attempts);
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new DownloadFailure(url, `it is not a Chrome for Testing manifest, but begins ${quote(text.trim(), 60)}`);
  }
}

async function fetchChannels(job: Job, attempts?: number): Promise<Release[]> {
  const { channels } = await fetchManifest(
    'last-known-good-versions-with-downloads.json',
    channelsSchema,
    job,
    attempts,
  );
  return Object.entries(channels).map(([name, release]) => ({ ...release, channel: name.toLowerCase() }));
}

export function archiveUrl({ version, downloads }: Release, product: Product): string | undefined {
  const listed = downloads[product]?.find(({ platform }) => platform === PLATFORM)?.url;
  return listed && mirror() ? `${mirror()}/${version}/${PLATFORM}/${topFolder(product)}.zip` : listed;
}

/** Looks up a channel or an exact version, and makes sure that it has the product for this machine. */
export async function findRelease(wanted: string, product: Product, job: Job, attempts?: number): Promise<Release> {
  const isExact = VERSION_FORM.test(wanted);
  // The list of all versions is large, and a mirror may not have it, so the channels come first.
  const channels = isExact ? await fetchChannels(job, 1).catch(() => []) : await fetchChannels(job, attempts);
  let release = channels.find(({ channel, version }) => wanted === channel || wanted === version);
  if (!release && isExact) {
    const { versions } = await fetchManifest('known-good-versions-with-downloads.json', versionsSchema, job, attempts);
    release = versions.find(({ version }) => version === wanted);
  }
  if (release && archiveUrl(release, product)) return release;

  const other = channels.find((candidate) => archiveUrl(candidate, product));
  const flag = product === 'chrome' ? '' : ' --headless-shell';
  const offer = other ? `Run \`clicker install ${other.channel}${flag}\` for ${other.version}, or use` : 'Use';
  const lack = release ? `${release.version} has no ${product} for ${PLATFORM}` : `has no release ${wanted}`;
  throw new Failure('unsupported operation', `Chrome for Testing ${lack}. ${offer} ${SYSTEM_BROWSER}.`);
}
