import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { Failure } from '#protocol/failure.ts';
import { type GivenState, givenState } from '#protocol/storage-state.ts';
import { kebab } from '#protocol/text.ts';
import { readTextFile } from '../../text-file.ts';

/** Reads a state file. Its faults are named by place and never quoted, since it holds logins. */
export async function readStateFile(path: string): Promise<GivenState> {
  const refuse = (fault: string): Failure => new Failure('invalid argument', `${path} is no state file: ${fault}.`);
  const text = await readTextFile(path);
  if (text.trim() === '') throw refuse('it is empty');
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error) {
    const lines = text.slice(0, error.offset).split(/\r\n|\r|\n/);
    const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    throw refuse(`it is not valid JSON (${kebab(printParseErrorCode(error.error), ' ').trim()} at ${place})`);
  }
  const parsed = givenState.safeParse(value);
  const [issue] = parsed.error?.issues ?? [];
  if (issue && issue.path.length > 0) throw refuse(`${issue.path.join('.')}: ${issue.message}`);
  if (!parsed.data?.cookies && !parsed.data?.origins) throw refuse('it must be an object with "cookies" and "origins"');
  return parsed.data;
}
