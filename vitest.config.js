import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const SLOW = /test\/(cli\/(deploy|backup|faults)|writes\/model|cast\/|samples|browser\/casting)/;

/** Or the run would end with one long file, and idle cores. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => SLOW.test(b.moduleId) - SLOW.test(a.moduleId));
  }
}

export default defineConfig({
  ssr: { resolve: { conditions: ['edgefax-source', 'node'] } },
  test: {
    include: ['{packages/*,receiver,sender-sdk,workers}/src/**/*.test.ts', 'test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/setup.ts',
    testTimeout: 90_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 15_000, interval: 25 } },
    // Most end-to-end tests spend their time waiting for a paced stream or a timer.
    maxWorkers: 4,
    // Loading Miniflare and core again takes a second for each file.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    reporters: ['default', ['json', { outputFile: 'node_modules/.cache/test-times.json' }]],
  },
});
