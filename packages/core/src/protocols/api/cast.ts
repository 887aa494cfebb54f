// The Cast devices that `edgefax serve` finds for the viewer's button.
import * as z from 'zod';

export const castDeviceSchema = z.object({
  id: z.string(),
  name: z.string(),
  model: z.string(),
  busy: z.boolean().describe('Whether an app is running on it'),
  state: z.enum(['idle', 'starting', 'showing', 'failed']).describe('How this server’s last cast to it stands'),
  message: z.string().describe('What is happening, or what went wrong, in words for the user'),
  screen: z.string().nullable().describe('While it is showing, the id of the paired screen that it has become'),
});
export type CastDevice = z.infer<typeof castDeviceSchema>;

/** What the Worker asks of the process that runs it, which alone can use the home network. */
export type LocalCastCall = { action: 'list' } | { action: 'start' | 'status' | 'stop'; id: string };
export type LocalCastAnswer = { value: CastDevice[] } | { status: 404 | 503; detail: string };
