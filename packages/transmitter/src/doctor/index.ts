import { Link } from '../link.ts';
import type { TransmitOptions } from '../options.ts';
import { relayAddress } from '../transmit.ts';
import { checkMachine } from './checks.ts';
import type { Finding } from './finding.ts';
import { inspect } from './machine.ts';

export type { Finding };

type Relay = Pick<TransmitOptions, 'url' | 'token' | 'service'>;

function checkRelay(relay: Relay): Promise<Finding> {
  const check = 'relay';
  return new Promise((resolve) => {
    const settle = (finding: Finding): void => {
      link.close();
      resolve(finding);
    };
    const events = {
      message(hello: { type: string; service?: string; revision?: number }): void {
        settle({ check, status: 'ok', detail: `${relay.url} serves ${hello.service}, at revision ${hello.revision}` });
      },
      binary(): void {},
      down(cause: string, refused: boolean): void {
        const fix = refused
          ? 'Give --service, or put a token from "edgefax device add" in EDGEFAX_TOKEN.'
          : 'Check the network and EDGEFAX_URL, and that the server is running.';
        settle({ check, status: 'problem', detail: `${relay.url}: ${cause.replace(/\.$/, '')}`, fix });
      },
    };
    const link = new Link(() => relayAddress(relay, { mode: 'carousel' }), relay.token, events, 5000);
  });
}

/** Checks the Pi whose files are under `root`, and the way to the relay. It leaves all as it was. */
export async function doctor(root: string, relay: Relay | undefined): Promise<Finding[]> {
  const unset: Finding = {
    check: 'relay',
    status: 'warning',
    detail: 'not checked',
    fix: 'Set EDGEFAX_URL, and either give --service or set EDGEFAX_TOKEN.',
  };
  return [...checkMachine(inspect(root)), relay ? await checkRelay(relay) : unset];
}

/** Prints the findings, and makes the exit code say whether any is a problem. */
export function reportFindings(findings: Finding[], asJson: boolean): void {
  const lines = findings.map(
    ({ check, status, detail, fix }) =>
      `${status.padEnd(8)} ${check.padEnd(11)} ${detail}${fix ? `\n${' '.repeat(21)}Fix: ${fix}` : ''}`,
  );
  process.stdout.write(`${asJson ? JSON.stringify({ findings }) : lines.join('\n')}\n`);
  if (findings.some(({ status }) => status === 'problem')) process.exitCode = 1;
}
