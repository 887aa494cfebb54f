import { Command } from 'commander';
import { restoreBackup } from '../backup/restore.ts';
import { saveBackup } from '../backup/save.ts';
import { clientFor } from '../client.ts';
import { type ServerFlags, withExamples, withServer } from '../flags.ts';
import { count, say } from '../terminal.ts';

async function backup(file: string, flags: ServerFlags): Promise<void> {
  const services = await saveBackup(clientFor(flags), file);
  say(`${file} holds ${count(services, 'service')}. It has webhook secrets in it: keep it private.`);
}

async function restore(file: string, flags: ServerFlags & { replace?: boolean }): Promise<void> {
  const client = clientFor(flags);
  const names = await restoreBackup(client, file, Boolean(flags.replace));
  say(`Restored ${names.join(', ') || 'no services'} to ${client.url}.`);
}

export function backupCommand(): Command {
  const command = new Command('backup')
    .description('save a whole installation: pages, history, settings, tokens, users and sources')
    .argument('<FILE>', 'replaced, once the new one is whole')
    .action(backup);
  return withExamples(withServer(command), ['edgefax backup edgefax.backup.gz']);
}

export function restoreCommand(): Command {
  const command = new Command('restore')
    .description('put a backup into an installation, here or on Cloudflare')
    .argument('<FILE>', 'from "edgefax backup"')
    .option('--replace', 'take the place of any services of the same names')
    .action(restore);
  return withExamples(withServer(command), [
    'edgefax restore edgefax.backup.gz --url https://edgefax.example.workers.dev --token TOKEN',
  ]);
}
