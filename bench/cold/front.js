// The Worker alone in a process, with stubs that reach its Durable Objects in another.
import worker from './index.js';

function stubOf(back, binding, name) {
  function fetch(...given) {
    const request = new Request(...given);
    request.headers.set('X-Object', `${binding} ${name}`);
    return back.fetch(request);
  }
  return new Proxy(
    {},
    { get: (_, method) => (method === 'fetch' ? fetch : (...args) => back.call(binding, name, method, args)) },
  );
}

export default {
  fetch(request, env, context) {
    const objects = env.OBJECTS.map((binding) => [binding, { getByName: (name) => stubOf(env.BACK, binding, name) }]);
    return worker.fetch(request, { ...env, ...Object.fromEntries(objects) }, context);
  },
};
