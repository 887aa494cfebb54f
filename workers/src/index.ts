import { withResponseCache } from './http/response-cache.ts';
import type { Env } from './platform/env.ts';
import { completeHandOver } from './platform/hand-over.ts';
import { failureResponse } from './platform/problem.ts';
import { runCron, runRoute } from './work-object.ts';

export { GuardObject } from './access/guard-object.ts';
export { ScreenObject } from './pairing/screen-object.ts';
export { ServiceObject } from './relay/service-object.ts';
export { SourceObject } from './sources/source-object.ts';
export { TerminalObject } from './viewdata/terminal-object.ts';
export { WorkObject } from './work-object.ts';

function answer(request: Request, env: Env): Promise<Response> {
  return runRoute(request, env)
    .then((response) => completeHandOver(request, env, response))
    .catch((error) => failureResponse(error, request, env));
}

export default {
  fetch: (request, env) => withResponseCache(request, () => answer(request, env)),
  scheduled: (_, env) => runCron(env),
} satisfies ExportedHandler<Env>;
