import { app } from './app.ts';
import { tick } from './cron.ts';
import { withRecentAnswers } from './http/recent-answers.ts';
import type { Env } from './platform/env.ts';

export { GuardObject } from './access/guard-object.ts';
export { ScreenObject } from './pairing/screen-object.ts';
export { ServiceObject } from './relay/service-object.ts';
export { SourceObject } from './sources/source-object.ts';
export { TerminalObject } from './viewdata/terminal-object.ts';

export default {
  fetch: (request, env, context) => withRecentAnswers(request, env, () => app.fetch(request, env, context)),
  scheduled: (_, env) => tick(env),
} satisfies ExportedHandler<Env>;
