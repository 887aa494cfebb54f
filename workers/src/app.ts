import { Hono } from 'hono';
import { discardBody } from './http/body.ts';
import { mount } from './http/mount.ts';
import type { AppEnv } from './http/steps.ts';
import { failureResponse } from './platform/problem.ts';
import { ROUTES } from './routes/index.ts';
import { ensureSchema } from './store/schema.ts';

export const app = new Hono<AppEnv>();

app.use(async ({ req, env }, next) => {
  try {
    await ensureSchema(env.DB);
    await next();
  } finally {
    await discardBody(req.raw);
  }
});
mount(app, ROUTES);
app.onError((error, { req, env }) => failureResponse(error, req.raw, env));
