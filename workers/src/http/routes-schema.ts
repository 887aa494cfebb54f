// What each route takes and answers, as one JSON Schema. The build makes the client's types from it.
import * as z from 'zod';
import { FILE, type Route } from './route.ts';

type Schema = z.core.JSONSchema.JSONSchema;

function schemaOf(schema: z.ZodType, io: 'input' | 'output'): Schema {
  return z.toJSONSchema(schema, { io, target: 'draft-7', unrepresentable: 'any' });
}

function objectOf(properties: Record<string, Schema>, required = Object.keys(properties)): Schema {
  return { type: 'object', properties, required };
}

/** The parameters of the path and the query, and `body`, side by side. */
function argumentsOf({ params, query, body }: Route): Schema {
  const parameters = Object.entries({ ...params, ...query });
  const properties = Object.fromEntries(
    parameters.map(([name, schema]) => {
      // A switch is text in the address, and a boolean to whoever sets it.
      const isSwitch = schemaOf(schema, 'output').type === 'boolean';
      return [name, schemaOf(schema, isSwitch ? 'output' : 'input')];
    }),
  );
  const required = parameters.filter(([, schema]) => !schema.safeParse(undefined).success).map(([name]) => name);
  if (!body) return objectOf(properties, required);
  return objectOf({ ...properties, body: body === FILE ? {} : schemaOf(body, 'input') }, [...required, 'body']);
}

function answerOf({ returns, returnsJson }: Route): Schema {
  const schema = typeof returns === 'string' ? returnsJson : returns;
  return schema ? schemaOf(schema, 'output') : {};
}

/** By method, then by path. */
export function routesSchema(routes: readonly Route[]): Schema {
  const byMethod: Record<string, Record<string, Schema>> = {};
  for (const route of routes) {
    byMethod[route.method] ??= {};
    byMethod[route.method][route.path] = objectOf({ args: argumentsOf(route), answer: answerOf(route) });
  }
  return objectOf(Object.fromEntries(Object.entries(byMethod).map(([method, paths]) => [method, objectOf(paths)])));
}
