import { describe, expect, test } from 'bun:test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BINARY, clicker, run, useFolders } from '../support/clicker.ts';

const folder = useFolders()();

/** For each shell, a script that prints what it offers at the end of `$LINE`. */
const DRIVERS = {
  bash: `source ./script; read -ra COMP_WORDS <<< "$LINE"; [[ $LINE == *' ' ]] && COMP_WORDS+=('')
    COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _clicker; printf '%s\\n' "\${COMPREPLY[@]}"`,
  // The completion system needs a terminal, so its two functions are stood in for.
  zsh: `compdef() { : }; compadd() { shift; print -l -- \${(M)@:#$words[-1]*} }; source ./script
    words=("\${(@s: :)LINE}"); CURRENT=$#words; _clicker`,
  fish: 'source ./script; complete -C "$LINE" | cut -f1',
};

describe.each(Object.keys(DRIVERS))('%s completes', (shell) => {
  test.each([
    ['clicker check-a', ['check-actionable']],
    ['clicker --session open --json sess', ['sessions']],
    ['clicker --verb', ['--verbose']],
    ['clicker screenshot --full', ['--full-page']],
    ['clicker click a --head', ['--headless']],
    ['clicker click a --button ', ['left', 'middle', 'right']],
    ['vibium completion ', ['bash', 'fish', 'zsh']],
  ])('%j', async (line, offers) => {
    writeFileSync(join(folder, 'script'), (await clicker(['completion', shell])).stdout);
    const { stdout, stderr } = await run([shell, '-c', DRIVERS[shell]], {
      cwd: folder,
      env: { LINE: line, HOME: folder },
    });
    expect({ offers: stdout.trim().split('\n').sort(), stderr }).toEqual({ offers, stderr: '' });
  });
});

test('a long result that is printed just before the exit arrives whole in a pipe that is read late', async () => {
  const { stdout } = await run(['sh', '-c', '"$0" completion fish | (sleep 0.5; cat)', BINARY]);
  expect(stdout.length).toBeGreaterThan(2 ** 16);
  expect(stdout).toEndWith('\nend\n');
});
