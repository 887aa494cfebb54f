import { LIMITS } from '@edgefax/core/pages';
import * as z from 'zod';
import { ACCESS } from '../access/rules.ts';
import { problemSchema } from '../platform/problem.ts';
import { FILE, type Route } from './route.ts';

function schemaOf(schema: z.ZodType, io: 'input' | 'output'): object {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: 'any' });
  return rest;
}

function parametersOf(route: Route): object[] {
  const located = (place: string, shape: Record<string, z.ZodType> = {}): object[] =>
    Object.entries(shape).map(([name, schema]) => ({
      name,
      in: place,
      required: !schema.safeParse(undefined).success,
      schema: schemaOf(schema, 'input'),
    }));
  const conditions = route.method === 'GET' ? ['If-None-Match'] : ['If-Match', 'If-None-Match'];
  const headers = route.conditional ? Object.fromEntries(conditions.map((name) => [name, z.string().optional()])) : {};
  return [...located('path', route.params), ...located('query', route.query), ...located('header', headers)];
}

function bodyOf(body: z.ZodType, { params, query }: Route): object {
  if (body !== FILE) return { content: { 'application/json': { schema: schemaOf(body, 'input') } } };
  const { bodyBytes, pagesPerRequest, framesPerRequest, framesPerPage } = LIMITS;
  // The other routes that read their own bodies take JSON.
  if (!params?.format && !query?.format)
    return { required: true, description: `At most ${bodyBytes} bytes.`, content: { 'application/json': {} } };
  return {
    required: true,
    description: `Pages in any readable format. At most ${bodyBytes} bytes, ${pagesPerRequest} pages, ${framesPerRequest} frames, and ${framesPerPage} frames a page.`,
    content: { '*/*': {} },
  };
}

function operationOf(route: Route): object {
  const { returns, access, method, conditional } = route;
  const success =
    typeof returns === 'string'
      ? { description: returns }
      : { description: 'Done', content: { 'application/json': { schema: schemaOf(returns, 'output') } } };
  return {
    summary: route.summary,
    description: ACCESS[access],
    'x-access': access,
    security: access === 'open' || access === 'read' ? [{}, { bearer: [] }] : [{ bearer: [] }],
    parameters: parametersOf(route),
    requestBody: route.body && bodyOf(route.body, route),
    responses: {
      '2XX': success,
      ...(conditional && method === 'GET' && { 304: { description: 'The client has this version' } }),
      default: { $ref: '#/components/responses/Problem' },
    },
  };
}

export function openApiDocument(routes: readonly Route[], version: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes)
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operationOf(route) };
  return {
    openapi: '3.1.0',
    info: { title: 'Edgefax', version, license: { name: 'MIT', identifier: 'MIT' } },
    paths,
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
      responses: {
        Problem: {
          description: 'What was wrong',
          content: { 'application/problem+json': { schema: schemaOf(problemSchema, 'output') } },
        },
      },
    },
  };
}
