import { createRunner } from '../../src/backend/runner';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

/** Threads that answer `echo` at once, and anything else only when the test says so. */
function setUp() {
  const threads = [];
  const runner = createRunner({
    setUp: () => [{ method: 'echo', args: ['set-up'] }],
    start(reply, crash) {
      const thread = { reply, crash, heard: [], isStopped: false, stop: () => (thread.isStopped = true) };
      thread.post = ({ method, args }) => {
        thread.heard.push(args[0]);
        if (method === 'echo') Promise.resolve().then(() => reply({ result: args[0] }));
      };
      threads.push(thread);
      return thread;
    },
  });
  const call = (method, text, options?) =>
    runner.call(method, [text], options).catch((error) => error.code ?? error);
  return { threads, runner, call };
}

test('cancelling replaces a busy thread, sets the new one up, and drops the late reply', async () => {
  const { threads, call } = setUp();
  const controller = new AbortController();
  const progress = [];
  const results = [
    call('hang', 'a', { signal: controller.signal, onProgress: (done) => progress.push(done) }),
    call('echo', 'b', { signal: controller.signal }),
    call('hang', 'c'),
  ];
  await jest.advanceTimersByTimeAsync(0);
  threads[0].reply({ progress: 0.5 });
  controller.abort('stop');
  await jest.advanceTimersByTimeAsync(1000);
  threads[0].reply({ result: 'late' });
  threads[1].reply({ result: 'right' });
  expect(await Promise.all(results)).toEqual(['stop', 'stop', 'right']);
  expect(progress).toEqual([0.5]);
  expect(threads.map(({ heard, isStopped }) => [heard, isStopped])).toEqual([
    [['set-up', 'a'], true],
    [['set-up', 'c'], false],
  ]);
});

test('a time limit or a crash fails one call only', async () => {
  const { threads, call } = setUp();
  const results = [call('hang', 'a', { timeLimit: 50 }), call('hang', 'b'), call('echo', 'c')];
  await jest.advanceTimersByTimeAsync(60);
  threads[1].crash('out of memory');
  expect(await Promise.all(results)).toEqual(['limit', 'engine-stopped', 'c']);
});

test('after dispose, no thread runs or starts', async () => {
  const { threads, runner, call } = setUp();
  const results = [call('hang', 'a'), call('echo', 'b')];
  await jest.advanceTimersByTimeAsync(0);
  runner.dispose();
  expect(await Promise.all(results)).toEqual(['disposed', 'disposed']);
  expect(threads.map(({ isStopped }) => isStopped)).toEqual([true]);
});

test('a time limit of Infinity is none', async () => {
  const { threads, call } = setUp();
  const result = call('hang', 'a', { timeLimit: Infinity });
  await jest.advanceTimersByTimeAsync(1e7);
  threads[0].reply({ result: 'done' });
  expect(await result).toBe('done');
});
