import { Argument, type Command, type Option } from 'commander';
import { printResult } from '../output.ts';

/** A command, as far as a shell can complete it. */
interface Entry {
  name: string;
  description: string;
  options: readonly Option[];
  /** The fixed words that its arguments can be. */
  words: string[];
}

type Writer = (root: Entry, commands: Entry[]) => string;

function entryOf(command: Command): Entry {
  const help = command.createHelp();
  return {
    name: command.name(),
    description: command.description(),
    options: [...help.visibleOptions(command), ...help.visibleGlobalOptions(command)].filter(
      ({ long }, index, all) => all.findIndex((other) => other.long === long) === index,
    ),
    words: [
      ...command.registeredArguments.flatMap(({ argChoices }) => argChoices ?? []),
      ...help.visibleCommands(command).map((inner) => inner.name()),
    ],
  };
}

function choicesOf({ argChoices, flags }: Option): string[] {
  return argChoices ?? /<(.+\|.+)>/.exec(flags)?.[1]?.split('|') ?? [];
}

function flagsOf({ options }: Entry): string {
  return options.flatMap(({ long }) => long ?? []).join(' ');
}

/** Sets `choices` from `name`, `previous` and `current`, in the syntax that bash and zsh share. */
function chooser(root: Entry, commands: Entry[]): string {
  const values = commands.flatMap(({ name, options }) =>
    options
      .filter((option) => choicesOf(option).length > 0)
      .map((option) => `    ${name}:${option.long}:*) choices='${choicesOf(option).join(' ')}' ;;`),
  );
  const lists = [{ ...root, name: '' }, ...commands].flatMap((entry) => [
    `    ${entry.name}:*:-*) choices='${flagsOf(entry)}' ;;`,
    ...(entry.words.length > 0 ? [`    ${entry.name}:*) choices='${entry.words.join(' ')}' ;;`] : []),
  ]);
  return `  for word in "\${before[@]}"; do
    if [[ -z $name && $word != -* && $word != = && $previous != --session && $previous != = ]]; then name=$word; fi
    previous=$word
  done
  case "$name:$previous:$current" in
    *:--session:*) return ;;
${[...values, ...lists].join('\n')}
  esac`;
}

const bash: Writer = (root, commands) => `_clicker() {
  local before=("\${COMP_WORDS[@]:1:COMP_CWORD-1}") current=\${COMP_WORDS[COMP_CWORD]} name= previous= choices= word
${chooser(root, commands)}
  COMPREPLY=($(compgen -W "$choices" -- "$current"))
}
complete -o default -F _clicker clicker vibium`;

const zsh: Writer = (root, commands) => `#compdef clicker vibium
_clicker() {
  local -a before
  local current=\${words[CURRENT]} name= previous= choices= word
  (( CURRENT > 2 )) && before=("\${(@)words[2,CURRENT-1]}")
${chooser(root, commands)}
  if [[ -n $choices ]]; then compadd -- \${=choices}; else _files; fi
}
if [[ \${funcstack[1]} == _clicker ]]; then _clicker "$@"; else compdef _clicker clicker vibium; fi`;

const fish: Writer = (root, commands) => {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  const rule = (name: string, rest: string): string => `  complete -c $program -n '__clicker_in "${name}"' ${rest}`;
  const flag = (option: Option): string => {
    const choices = choicesOf(option).join(' ');
    const value = choices ? ` -x -a ${quoted(choices)}` : option.required ? ' -r' : '';
    return `-l ${option.long?.slice(2)}${value} -d ${quoted(option.description)}`;
  };
  const rules = [
    ...commands.map(({ name, description }) => rule('', `-f -a ${name} -d ${quoted(description)}`)),
    ...[{ ...root, name: '', words: [] }, ...commands].flatMap(({ name, options, words }) => [
      ...options.filter(({ long }) => long).map((option) => rule(name, flag(option))),
      ...(words.length > 0 ? [rule(name, `-f -a ${quoted(words.join(' '))}`)] : []),
    ]),
  ];
  return `function __clicker_in
  set -l previous ''
  for word in (commandline -opc)[2..]
    if not string match -q -- '-*' $word; and test "$previous" != --session
      test "$word" = "$argv[1]"
      return
    end
    set previous $word
  end
  test -z "$argv[1]"
end
for program in clicker vibium
${rules.join('\n')}
end`;
};

const WRITERS = { bash, zsh, fish };

async function completion(shell: keyof typeof WRITERS): Promise<void> {
  const { buildProgram } = await import('../program.ts');
  const program = await buildProgram();
  const script = WRITERS[shell](entryOf(program), program.createHelp().visibleCommands(program).map(entryOf));
  printResult({ script }, script);
}

export function register(program: Command): void {
  program
    .command('completion')
    .description('Print the script that completes commands and flags in bash, zsh or fish.')
    .helpGroup('Set-up and diagnosis:')
    .addArgument(new Argument('<shell>').choices(Object.keys(WRITERS)))
    .action(completion);
}
