-- A frame that was invisible, and has been deleted or published since. Its versions from before then stay unseen.
CREATE TABLE withdrawals (
  service TEXT NOT NULL,
  position TEXT NOT NULL,
  number INTEGER NOT NULL,
  until INTEGER NOT NULL,
  PRIMARY KEY (service, position, number)
) WITHOUT ROWID;

-- The highest id of a response that has been deleted, so that it is never given to another.
CREATE TABLE response_counts (
  service TEXT PRIMARY KEY,
  last INTEGER NOT NULL
) WITHOUT ROWID;

-- The hashes of revoked tokens, which no backup may bring back.
CREATE TABLE revoked_tokens (
  hash TEXT PRIMARY KEY
) WITHOUT ROWID;

-- A restore that is under way. Its rows are in the usual tables, under the service's name with a tilde after it.
CREATE TABLE restores (
  service TEXT PRIMARY KEY,
  id TEXT NOT NULL,
  -- When it is taken to have been abandoned, and its rows are cleared away.
  due_at INTEGER NOT NULL
) WITHOUT ROWID;

-- The epochs that restores have replaced. A backup with one of them was made of this same service.
CREATE TABLE former_epochs (
  service TEXT NOT NULL,
  epoch TEXT NOT NULL,
  PRIMARY KEY (service, epoch)
) WITHOUT ROWID;
