// The manifests of the published packages. All that they say comes from the project's own package.json.
import root from '../package.json';
import { PLATFORMS, type Platform, platformPackage } from '../packages/client/platforms.ts';

export interface Manifest {
  name: string;
  version: string;
  [field: string]: unknown;
}

const { version, license, description, config } = root;

export function mainManifest(name: string = config.publishedName): Manifest {
  const { type, engines, main, types, exports, dependencies } = root;
  return {
    name,
    version,
    description,
    license,
    type,
    engines,
    main,
    types,
    exports,
    // Of several bins, npx runs the one that is named as the package is.
    bin: { [name.replace(/^@.*\//, '')]: root.bin.vibium, ...root.bin },
    scripts: { postinstall: root.scripts.postinstall },
    dependencies,
    optionalDependencies: Object.fromEntries(PLATFORMS.map((platform) => [platformPackage(platform), version])),
  };
}

export function platformManifest(platform: Platform): Manifest {
  const [os, cpu] = platform.split('-');
  return {
    name: platformPackage(platform),
    version,
    description: `The clicker binary of ${config.publishedName}, for ${platform}`,
    license,
    os: [os],
    cpu: [cpu],
    ...(os === 'linux' && { libc: ['glibc'] }),
    // Yarn would otherwise keep the package in a zip, from which nothing can be run.
    preferUnplugged: true,
  };
}
