// A link that signs a browser in, so that nobody has to copy a token. What is in the link is good once.
import * as z from 'zod';
import { guard } from '../access/guard.ts';
import { json, route } from '../http/route.ts';
import type { Env } from '../platform/env.ts';
import { sha256 } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { createToken, findTokenById, ROOT } from '../store/tokens.ts';
import { tokenSchema } from './tokens.ts';

const SIGN_IN_SECONDS = 86_400;

/** The ADMIN_TOKEN secret keeps its id when it is replaced, so it is known by a hash. */
const rootName = (env: Env): Promise<string> => sha256(`sign-in ${env.ADMIN_TOKEN}`);

export const signInRoutes = [
  route({
    method: 'POST',
    path: '/v1/sign-ins',
    summary: 'A code for /console/#sign-in=, which makes the first browser to open it an admin',
    access: 'admin',
    returns: z.object({ code: z.string(), seconds: z.number() }),
    async handle({ env, token }) {
      const issuer = token === ROOT ? await rootName(env) : token.id;
      return { code: await guard(env).issueSignIn(issuer, SIGN_IN_SECONDS), seconds: SIGN_IN_SECONDS };
    },
  }),
  route({
    method: 'POST',
    path: '/v1/sign-in',
    summary: 'Swap a sign-in code for a new admin token, once',
    access: 'open',
    body: z.object({ code: z.string().max(64) }),
    returns: tokenSchema.extend({ token: z.string() }),
    async handle({ env, body }) {
      const issuer = await guard(env).takeSignIn(body.code);
      const isGood = issuer !== null && (issuer === (await rootName(env)) || (await findTokenById(env.DB, issuer)));
      if (!isGood)
        throw new Problem(404, 'That sign-in link has been used, or is too old. Start the server again for a new one.');
      const fields = { role: 'admin', service: null, name: 'Sign-in link', output: {} } as const;
      return json(await createToken(env.DB, fields), { status: 201 });
    },
  }),
];
