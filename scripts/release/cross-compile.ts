import { join } from 'node:path';
import { binaryName, type Platform, THIS_PLATFORM } from '../../packages/client/platforms.ts';
import { buildBinary } from '../build/binary.ts';
import { BINARY, ROOT } from '../commands.mjs';
import { installForeign } from './tools.ts';

/** Each platform's name as a target of Bun's compiler, and the package that holds its runtime. */
const RUNTIMES: Record<Platform, [target: Bun.Build.CompileTarget, name: string]> = {
  'linux-x64': ['bun-linux-x64', '@oven/bun-linux-x64'],
  'linux-arm64': ['bun-linux-arm64', '@oven/bun-linux-aarch64'],
  'darwin-x64': ['bun-darwin-x64', '@oven/bun-darwin-x64'],
  'darwin-arm64': ['bun-darwin-arm64', '@oven/bun-darwin-aarch64'],
  'win32-x64': ['bun-windows-x64', '@oven/bun-windows-x64'],
};

/** Where a platform's binary is once it is compiled. This machine's is the one that the tests ran on. */
export function binaryFor(platform: Platform): string {
  return platform === THIS_PLATFORM ? BINARY : join(ROOT, 'dist/platforms', platform, binaryName(platform));
}

export async function crossCompile(platform: Platform): Promise<void> {
  const [target, name] = RUNTIMES[platform];
  const executablePath = join(installForeign(name), 'bin', platform === 'win32-x64' ? 'bun.exe' : 'bun');
  await buildBinary(binaryFor(platform), { target, executablePath });
}
