// A socket or a live stream must join the Worker straight to the object that holds it. Any other object on the way could
// not hibernate while it lasted. So a route only says where the request is to go, and the Worker's entry takes it there.
import type { Env } from './env.ts';

const HAND_OVER = 'X-Edgefax-Hand-Over';

interface Destination {
  binding: 'SERVICES' | 'SCREENS' | 'TERMINALS';
  /** Without one, the object is new. */
  name?: string;
  /** A header to add, by which the object knows who has been let in. */
  header: [name: string, value: string];
}

export function handOver(destination: Destination): Response {
  return new Response(null, { headers: { [HAND_OVER]: JSON.stringify(destination) } });
}

/** Any other response is given back as it is. */
export async function completeHandOver(request: Request, env: Env, response: Response): Promise<Response> {
  const said = response.headers.get(HAND_OVER);
  if (said === null) return response;
  const { binding, name, header } = JSON.parse(said) as Destination;
  const objects = env[binding];
  const object = name === undefined ? objects.get(objects.newUniqueId()) : objects.getByName(name);
  const headers = new Headers(request.headers);
  headers.set(...header);
  const answer = await object.fetch(request.url, { headers, signal: request.signal });
  if (answer.status === 101) return answer;
  const whole = new Response(answer.body, answer);
  for (const [key, value] of response.headers)
    if (!whole.headers.has(key) && !/^(x-edgefax-|content-length)/.test(key)) whole.headers.set(key, value);
  return whole;
}
