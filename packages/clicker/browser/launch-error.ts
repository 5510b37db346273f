import { Failure } from '#protocol/failure.ts';

/** Why browsers fail to start: how each cause shows, and what to do about it. */
export const CAUSES = {
  libraries: {
    symptom: /error while loading shared libraries|Library not loaded|symbol lookup error/i,
    advice:
      'A system library is missing. On Debian or Ubuntu, run `clicker install --with-deps`; elsewhere, install the package that holds the library.',
  },
  display: {
    symptom: /Missing X server|cannot open display|Failed to connect to Wayland|platform failed to initialize/i,
    advice: 'There is no display to show a window on. Run headless (--headless, or headless: true), or under xvfb-run.',
  },
  sandbox: {
    symptom: /No usable sandbox|SUID sandbox|Failed to move to new namespace|without --no-sandbox|zygote_host/i,
    advice:
      'The system refused the browser’s sandbox, as containers and the AppArmor of Ubuntu 24.04 do. Use the system’s own Chrome (VIBIUM_BROWSER_PATH), or allow unprivileged user namespaces. For trusted pages only, VIBIUM_CHROME_ARGS=--no-sandbox turns it off.',
  },
  missing: {
    symptom: /\bENOENT\b/,
    advice: 'There is no such file. Check executablePath and VIBIUM_BROWSER_PATH, or run `clicker install`.',
  },
  notProgram: {
    symptom: /\b(EACCES|ENOEXEC|EISDIR)\b/,
    advice: 'That file is not a program that this user can run on this machine.',
  },
} satisfies Record<string, { symptom: RegExp; advice: string }>;

const USUAL_CAUSES =
  'The usual causes are missing system libraries, no display, a refused sandbox, or a file that is not Chrome, Chromium or Edge. `clicker doctor` checks each.';

export function launchFailure(path: string, outcome: string, stderr: string, usual: string = USUAL_CAUSES): Failure {
  const advice = Object.values(CAUSES).find(({ symptom }) => symptom.test(`${outcome}\n${stderr}`))?.advice ?? usual;
  const lines = stderr.trim().split('\n');
  // A crash names its cause first and then prints a long stack.
  const shown = lines.length > 20 ? [...lines.slice(0, 10), '…', ...lines.slice(-10)] : lines;
  const said = stderr.trim() ? `Its stderr:\n${shown.map((line) => `  ${line}`).join('\n')}\n` : '';
  return new Failure('session not created', `Could not start the browser: ${path} ${outcome}.\n${said}${advice}`);
}
