import { z } from 'zod';
import { errorCodes } from '#protocol/errors.ts';
import { commandEntries } from '#protocol/table.ts';
import { VERSION } from '#protocol/version.ts';
import { BASE, isOffered, SESSION_HEADER } from './wire.ts';

const failure = z.object({
  error: z.object({
    code: z.enum(Object.keys(errorCodes)),
    message: z.string().describe('For people; it may change'),
    selector: z.string().optional(),
    url: z.string().optional(),
  }),
});

/** OpenAPI 3.1 takes JSON Schema as it is, but resolves a reference against the whole document. */
function componentOf(name: string, schema: z.ZodType, io: 'input' | 'output'): [string, object] {
  const { $schema: _, ...plain } = z.toJSONSchema(schema, { unrepresentable: 'any', io });
  const rebased = JSON.stringify(plain).replaceAll('"$ref":"#', `"$ref":"#/components/schemas/${name}`);
  return [name, JSON.parse(rebased)];
}

function json(name: string): object {
  return { 'application/json': { schema: { $ref: `#/components/schemas/${name}` } } };
}

function responses(status: number, description: string, name: string): object {
  return { [status]: { description, content: json(name) }, default: { $ref: '#/components/responses/Failure' } };
}

function sessionParameter(name: string, place: 'header' | 'path'): object {
  return { name, in: place, required: true, description: 'The session’s id', schema: { type: 'string' } };
}

/** The plain HTTP door, described from the command table. */
export function openApiDocument(): object {
  const offered = commandEntries().filter(([name]) => isOffered(name));
  const commandPaths = offered.map(([name, { description }]) => [
    `${BASE}/${name}`,
    {
      post: {
        operationId: name,
        summary: description,
        parameters: [sessionParameter(SESSION_HEADER, 'header')],
        requestBody: { content: json(`${name}Params`) },
        responses: responses(200, 'The result', `${name}Result`),
      },
    },
  ]);
  const schemas = [
    componentOf('Failure', failure, 'output'),
    componentOf('Session', z.object({ id: z.string() }), 'output'),
    componentOf('Nothing', z.object({}), 'output'),
    ...offered.flatMap(([name, { params, result }]) => [
      componentOf(`${name}Params`, params, 'input'),
      componentOf(`${name}Result`, result, 'output'),
    ]),
  ];
  return {
    openapi: '3.1.0',
    info: { title: 'Vibium', version: VERSION, description: 'Drive a browser with JSON over HTTP.' },
    security: [{ token: [] }],
    paths: {
      [`${BASE}/sessions`]: {
        post: {
          operationId: 'beginSession',
          summary: 'Start a browser.',
          responses: responses(201, 'The session', 'Session'),
        },
      },
      [`${BASE}/sessions/{id}`]: {
        delete: {
          operationId: 'endSession',
          summary: 'Close a session’s browser.',
          parameters: [sessionParameter('id', 'path')],
          responses: responses(200, 'The browser is gone', 'Nothing'),
        },
      },
      ...Object.fromEntries(commandPaths),
    },
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description: 'The server’s VIBIUM_TOKEN' } },
      responses: { Failure: { description: 'The request or the command failed', content: json('Failure') } },
      schemas: Object.fromEntries(schemas),
    },
  };
}
