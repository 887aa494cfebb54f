export { Client, type ServiceClient } from './client.ts';
export { cloudflareCause, cloudflareCode } from './cloudflare.ts';
export { detailIn, hasStatus, isAway, isBusy, Refusal, Unreachable } from './errors.ts';
export { fetchLinked } from './linked.ts';
export { listPageIds, listVersions, type PageVersion } from './lists.ts';
export {
  explainRefusal,
  inHalves,
  isBrokenConnection,
  isFinal,
  isTooMuch,
  systemCodeOf,
  withRetries,
} from './retries.ts';
export type { Answer, Args, ServiceRoutes, Token } from './routes.ts';
export { type ApiRequest, type Send, sendOnce, WRITE_MS } from './send.ts';
export { describeRefusedSetting, importSettings } from './settings.ts';
export { type Closing, openSocket, ReconnectingSocket } from './socket.ts';
export { type PageStatus, uploadPages } from './upload.ts';
