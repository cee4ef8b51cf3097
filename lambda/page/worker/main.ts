// The worker's entry point: it answers the page's calls to one session.
import { type Call, faultOf, type Reply } from '../views.ts';
import { Session } from './session.ts';

// No stack is ever shown, and taking one is much of the cost of an invalid case.
Error.stackTraceLimit = 0;

const reply = (message: Reply): void => postMessage(message);
const session = new Session((progress) => reply({ progress }));

addEventListener('message', async ({ data: { id, method, args } }: MessageEvent<Call>) => {
  try {
    reply({ id, value: await Reflect.apply(session[method as keyof Session], session, args) });
  } catch (error) {
    reply({ id, fault: faultOf(error) });
  }
});
