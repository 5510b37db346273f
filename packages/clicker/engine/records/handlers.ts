import type { Call } from '../call.ts';
import type { Handlers } from '../handler.ts';
import { pdf } from './pdf.ts';
import { startRecording, stopRecording } from './video.ts';

/** A browser that closes after this one command would leave nobody to stop what it starts. */
function needLaterCalls(call: Call, what: string): void {
  const { isAgent, dialogs } = call.session.options;
  call.goal = `start ${what}`;
  if (isAgent && dialogs === 'answer')
    throw call.fail(
      'invalid argument',
      'with a URL the browser closes at once. Run clicker open first, and give no URL here.',
    );
}

/** The audit and the trace carry large scripts, so they load when first used. */
export const recordsHandlers = {
  pdf,
  startRecording: (params, call) => {
    needLaterCalls(call, 'recording');
    return startRecording(params, call);
  },
  stopRecording,
  startTracing: async (params, call) => {
    needLaterCalls(call, 'tracing');
    return (await import('./tracing.ts')).startTracing(params, call);
  },
  stopTracing: async (params, call) => (await import('./tracing.ts')).stopTracing(params, call),
  audit: async (params, call) => (await import('./audit.ts')).audit(params, call),
} satisfies Partial<Handlers>;
