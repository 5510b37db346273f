import type { ContentBlock } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { Failure, messageOf } from '#protocol/failure.ts';
import { validate } from '#protocol/validate.ts';
import { splitByTokens, tokensOf } from '../engine/view/tokens.ts';
import { hints, schemaOf, type Tool, type ToolContext, words } from './tool.ts';

const MOST_STEPS = 50;
/** What all the steps before the last may say together. */
const EARLIER_TOKENS = 4000;

const params = z.strictObject({
  steps: z
    .array(z.looseObject({ tool: z.string(), args: z.looseObject({}).optional() }))
    .min(1)
    .max(MOST_STEPS),
});

function within(text: string, budget: number): string {
  if (tokensOf(text) <= budget) return text;
  const kept = (splitByTokens(text, budget)[0] ?? '').replace(/\n[^\n]*$/, '');
  const isOpen = kept.lastIndexOf('<page-content>') > kept.lastIndexOf('</page-content>');
  return `${kept}${isOpen ? '\n</page-content>' : ''}\n(cut short)`;
}

async function runBatch(input: Record<string, unknown>, context: ToolContext): Promise<ContentBlock[]> {
  // A mistyped step is found before any step has run.
  const steps = validate('browser_batch', params, input).steps.map(({ tool: given, args, ...rest }, index) => {
    // Models also write a step flat, or with the word that MCP itself uses.
    const { arguments: named, ...flat } = rest;
    const name = given.replace(/^browser_/, '');
    try {
      if (name === 'batch') throw new Failure('invalid argument', 'A batch cannot hold a batch.');
      const step = { name, tool: context.toolNamed(`browser_${name}`), args: { ...flat, ...Object(named), ...args } };
      step.tool.check(step.args);
      return step;
    } catch (error) {
      throw new Failure('invalid argument', `No step was run, since step ${index + 1} is wrong. ${messageOf(error)}`);
    }
  });
  const said: string[] = [];
  const images: ContentBlock[] = [];
  for (const [index, { name, tool, args }] of steps.entries()) {
    try {
      context.signal.throwIfAborted();
      const blocks = await tool.call(args, context);
      const text = blocks.flatMap((block) => (block.type === 'text' ? block.text : [])).join('\n');
      const budget = index === steps.length - 1 ? Number.POSITIVE_INFINITY : EARLIER_TOKENS / (steps.length - 1);
      said.push(`Step ${index + 1} (${name}) done.\n${within(text, budget)}`.trim());
      images.push(...blocks.filter((block) => block.type !== 'text'));
    } catch (error) {
      const tally = `${index} of ${steps.length} steps were done${index + 1 < steps.length ? ', and those after it were not run' : ''}.`;
      throw new Failure(
        Failure.from(error).code,
        [...said, `Step ${index + 1} (${name}) failed: ${messageOf(error)}`, tally].join('\n'),
      );
    }
  }
  return [...words(said.join('\n')), ...images];
}

export const batchTool: Tool = {
  listing: {
    name: 'browser_batch',
    description:
      'Run tools in order, up to the first failure. A step is like {"tool":"click","args":{"selector":"@e3"}}.',
    inputSchema: schemaOf(params, ['steps']),
    annotations: hints(false, true),
  },
  check: (args) => validate('browser_batch', params, args),
  call: runBatch,
};
