import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ADMIN, apiAt } from '../support/api.ts';
import { account, refusal } from '../support/cloudflare/api.ts';
import { API_TOKEN, startCloudflare } from '../support/cloudflare/server.ts';
import { folder, ROOT } from '../support/files.ts';
import { ttiOf } from '../support/pages.ts';
import { BIN, edgefax, start } from '../support/processes.ts';
import { inTerminal } from '../support/tmux.ts';

const WITH_TOKEN = { CLOUDFLARE_API_TOKEN: API_TOKEN };
const SETTINGS = {
  compatibility_flags: ['global_fetch_strictly_public'],
  observability: { enabled: true, redact_query_string: true, logs: { enabled: true, invocation_logs: false } },
};
const LOGGING_IN = /log(ged|ging)? ?in/i;

/** Finding these takes four fewer runs of Wrangler than creating them. */
const storageFor = (name) => ({
  databases: [{ name, uuid: crypto.randomUUID(), migrations: [] }],
  namespaces: [{ title: `${name}-pages`, id: 'pages' }],
});

/** An account that has had a deploy. */
const inUse = (worker) =>
  account('Home', {
    ...storageFor('edgefax'),
    workers: { edgefax: { metadata: { bindings: [] }, secrets: { ADMIN_TOKEN: 'old' }, ...worker } },
  });

async function deploy(cloudflare, args = [], env = {}) {
  const { code, stdout, stderr } = await edgefax(['deploy', ...args], { env: { ...cloudflare.env, ...env } });
  return { code, stdout, stderr, cause: /^edgefax: .*/ms.exec(stderr)?.[0] };
}

describe('with no terminal', () => {
  test('deploy says where to get a subdomain, then carries on, creating nothing twice and keeping the token', async () => {
    const home = account('Home', { subdomain: undefined, databases: [{ name: 'other', uuid: 'x' }] });
    const cloudflare = await startCloudflare([home], { login: 'valid' });
    const { code, stdout, cause } = await deploy(cloudflare, ['--json']);
    expect([code, stdout]).toEqual([1, '']);
    expect(cause).toMatch(`no workers.dev subdomain. Register one at https://dash.cloudflare.com/${home.id}/workers/`);
    expect(cause).not.toMatch(LOGGING_IN);

    home.subdomain = 'mine';
    const named = { ...WITH_TOKEN, CLOUDFLARE_ACCOUNT_ID: home.id };
    const { url, token } = JSON.parse((await deploy(cloudflare, ['--json'], named)).stdout);
    expect(home.workers.edgefax.metadata).toMatchObject(SETTINGS);
    expect([url, token]).toEqual(['https://edgefax.mine.workers.dev', expect.stringMatching(/^efx_/)]);
    const again = await deploy(
      cloudflare,
      [
        '--json',
        '--page-reads',
        'kv',
        '--work-in',
        'worker',
        '--cast-app-id',
        'ABCD1234',
        '--contact',
        'https://example.org',
      ],
      named,
    );
    expect(JSON.parse(again.stdout)).toEqual({ url, token: null });
    expect(home).toMatchObject({
      databases: [{ name: 'other' }, { name: 'edgefax', migrations: [] }],
      namespaces: [{ title: 'edgefax-pages' }],
    });
    expect(home.workers.edgefax).toMatchObject({
      secrets: { ADMIN_TOKEN: token },
      schedules: [{ cron: '* * * * *' }],
      metadata: {
        ...SETTINGS,
        keep_bindings: expect.arrayContaining(['plain_text']),
        bindings: expect.arrayContaining([
          { name: 'DB', type: 'd1', database_id: home.databases[1].uuid },
          { name: 'PAGES', type: 'kv_namespace', namespace_id: home.namespaces[0].id },
          { name: 'PAGE_READS', type: 'plain_text', text: 'kv' },
          { name: 'WORK_IN', type: 'plain_text', text: 'worker' },
          { name: 'CAST_APP_ID', type: 'plain_text', text: 'ABCD1234' },
          { name: 'SOURCE_CONTACT', type: 'plain_text', text: 'https://example.org' },
        ]),
      },
    });
    // Three deploys start Wrangler some twenty times, and take most of the usual limit on a busy machine.
  }, 240_000);

  test('a new token is printed even if Cloudflare stores it and then reports a failure', async () => {
    const home = inUse();
    const cloudflare = await startCloudflare([home]);
    cloudflare.intercept = async (call, proceed) => {
      const reply = await proceed();
      return /^PUT .*secrets$/.test(call) ? refusal(500, 10013, 'Unknown error') : reply;
    };
    const { code, stdout, stderr, cause } = await deploy(cloudflare, ['--new-token', '--account', home.id], WITH_TOKEN);
    const token = home.workers.edgefax.secrets.ADMIN_TOKEN;
    expect([code, stdout]).toEqual([1, expect.stringContaining(`EDGEFAX_TOKEN  ${token}\n`)]);
    expect(stderr).not.toContain(token);
    expect(cause).toMatch(/"wrangler secret put ADMIN_TOKEN" failed.*may not have been set/s);
    expect(cause).not.toMatch(LOGGING_IN);
  });

  test.each([
    ['no login', undefined, {}, /^edgefax: You are not logged in.*set CLOUDFLARE_API_TOKEN/],
    ['an expired login', 'expired', {}, /^edgefax: You are not logged in.*set CLOUDFLARE_API_TOKEN/],
    ['a revoked login', 'revoked', {}, /^edgefax: You are not logged in.*set CLOUDFLARE_API_TOKEN/],
    ['a wrong token', 'valid', { CLOUDFLARE_API_TOKEN: 'wrong' }, /does not accept.*CLOUDFLARE_API_TOKEN/],
    ['another’s account', undefined, { ...WITH_TOKEN, CLOUDFLARE_ACCOUNT_ID: 'abc' }, /account abc\. .*may edit/],
  ])('%s is given as the cause', async (_, login, env, cause) => {
    const cloudflare = await startCloudflare([account('Home')], { login });
    expect(await deploy(cloudflare, [], env)).toMatchObject({ code: 1, cause: expect.stringMatching(cause) });
  });

  test('a login that cannot be renewed for want of a network is not blamed', async () => {
    const cloudflare = await startCloudflare([account('Home')], { login: 'expired' });
    const url = cloudflare.env.WRANGLER_TOKEN_URL.replace('http:', 'https:');
    const { cause } = await deploy(cloudflare, [], { WRANGLER_TOKEN_URL: url });
    expect(cause).toMatch('could not reach Cloudflare');
    expect(cause).not.toMatch(LOGGING_IN);
  });

  test('two accounts are listed, and --account chooses, even over CLOUDFLARE_ACCOUNT_ID', async () => {
    const [home, work] = [account('Home'), account('Work')];
    const cloudflare = await startCloudflare([home, work]);
    const { cause } = await deploy(cloudflare, [], WITH_TOKEN);
    expect(cause).toMatch(new RegExp(`--account or CLOUDFLARE_ACCOUNT_ID.*${home.id} \\(Home\\).*${work.id} \\(Work`));
    expect(cause).not.toMatch(LOGGING_IN);

    // The first call shows which account was chosen, so there is no need to let the rest happen.
    const calls = [];
    cloudflare.intercept = (call) => calls.push(call) && refusal(400, 7400, 'Not today');
    const env = { ...WITH_TOKEN, CLOUDFLARE_ACCOUNT_ID: home.id };
    const { stderr } = await deploy(cloudflare, ['--account', work.id], env);
    expect(calls).toEqual([`GET /client/v4/accounts/${work.id}/d1/database`]);
    expect(stderr).toMatch(/Not today.*"wrangler d1 list --json" failed/s);
    expect(stderr).not.toMatch(LOGGING_IN);
  });

  test('a dry run needs no account, and calls nothing', async () => {
    const cloudflare = await startCloudflare([]);
    cloudflare.intercept = vi.fn();
    expect(await deploy(cloudflare, ['--dry-run'])).toMatchObject({
      code: 0,
      stdout: '',
      stderr: expect.stringMatching(/env\.DB.*dry run/s),
    });
    expect(cloudflare.intercept).not.toHaveBeenCalled();
  });
});

describe('in a terminal', () => {
  function open(cloudflare, args, env = {}) {
    for (const [name, value] of Object.entries({ ...cloudflare.env, ...env })) vi.stubEnv(name, value);
    onTestFinished(() => vi.unstubAllEnvs());
    const terminal = inTerminal(args);
    const all = () => terminal.screen('-J', '-S', '-');
    return { ...terminal, all, shows: (text) => expect.poll(all, { timeout: 60_000, interval: 100 }).toMatch(text) };
  }

  test('a first deploy logs in, asks once which account and then for a subdomain, with only JSON on stdout', async () => {
    const [home, work] = [account('Home'), account('Work', { subdomain: undefined, ...storageFor('teletext') })];
    const cloudflare = await startCloudflare([home, work]);
    const output = join(folder(), 'output');
    const terminal = open(cloudflare, ['--version']);
    // The pane is started afresh, since only a shell can send stdout elsewhere.
    const script = `"$0" "$1" deploy --name teletext --json > "$2"; echo "ended $?"; sleep 60`;
    terminal.keys('', ';', 'respawn-pane', '-k', 'sh', '-c', script, process.execPath, BIN, output);
    await cloudflare.allowLogin();
    await terminal.shows(/2 +Work.*Which account/s);
    terminal.keys('3', 'Enter');
    await terminal.shows(/Which account.*Which account/s);
    terminal.keys('2', 'Enter');
    await terminal.shows('register a workers.dev subdomain now?');
    terminal.keys('y');
    await terminal.shows('What would you like your workers.dev subdomain to be?');
    terminal.keys('ours', 'Enter');
    await terminal.shows('Ok to proceed?');
    terminal.keys('y');
    await terminal.shows('ended 0');
    expect(JSON.parse(readFileSync(output, 'utf8'))).toEqual({
      url: 'https://teletext.ours.workers.dev',
      token: work.workers.teletext.secrets.ADMIN_TOKEN,
    });
    expect([home.databases, home.namespaces, home.workers]).toEqual([[], [], {}]);
  });

  test('declining to overwrite a Worker is not taken for a deploy', async () => {
    const home = inUse({ source: 'api' });
    const terminal = open(await startCloudflare([home]), ['deploy', '--new-token', '--account', home.id], WITH_TOKEN);
    await terminal.shows('Would you like to continue?');
    terminal.keys('n');
    await terminal.shows(/exit \d/);
    expect(terminal.all()).toMatch(/was not uploaded.*exit 1/s);
    expect(home.workers.edgefax.secrets).toEqual({ ADMIN_TOKEN: 'old' });
  });

  test('under CI nothing is asked, and accounts’ names stay out of the log', async () => {
    const cloudflare = await startCloudflare([account('Home'), account('Work')], { login: 'valid' });
    const terminal = open(cloudflare, ['deploy'], { CI: 'true' });
    await terminal.shows(/--account or CLOUDFLARE_ACCOUNT_ID.*exit 1/s);
    expect(terminal.all()).not.toMatch('Work');
  });
});

test.each(['the Worker', 'Wrangler'])('wrangler dev serves a database that %s has migrated', async (who) => {
  // The build step is left out, since other tests are using what it would replace.
  const toml = readFileSync(join(ROOT, 'wrangler.toml'), 'utf8')
    .replace(/\[build\].*?\n\n/s, '')
    .replace(/"(dist|workers)\//g, `"${ROOT}/$1/`);
  const cwd = folder({ 'wrangler.toml': toml, '.dev.vars': `ADMIN_TOKEN=${ADMIN}` });
  const { env } = await startCloudflare([]);
  const wrangler = (...args) =>
    start(process.execPath, [join(ROOT, 'node_modules/wrangler/bin/wrangler.js'), ...args], { cwd, env });
  if (who === 'Wrangler') expect((await wrangler('d1', 'migrations', 'apply', 'DB', '--local').done).code).toBe(0);
  const dev = wrangler('dev', '--ip', '127.0.0.1', '--port', '0', '--inspector-port', '0');
  await expect.poll(() => dev.stdout, { timeout: 60_000 }).toMatch(/Ready on/);
  const api = apiAt(/Ready on .*?(http:\/\/[\d.:]+)/.exec(dev.stdout)[1]);
  expect(await api.row((await api.service(ttiOf('100', 'Hello'))).path)).toBe('Hello');
  await dev.stop();
});
