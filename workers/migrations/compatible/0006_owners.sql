-- Who made the version, as `kind:name`. Null for those from before this was recorded.
ALTER TABLE page_versions ADD COLUMN author TEXT;

-- Who wants a page that a source has had. A page with no claims is people's, and a source may displace it.
CREATE TABLE claims (
  service TEXT NOT NULL,
  position TEXT NOT NULL,
  -- A source's name, or '' for people.
  source TEXT NOT NULL,
  -- At most one claim on a page has this. The owner's frames are the ones on show.
  is_owner INTEGER NOT NULL,
  -- The lowest is next: 0 for a feed, and then mirrors as they came.
  rank INTEGER NOT NULL,
  -- Frames that are waiting to be shown, and their author, as JSON. No limit on history touches them.
  waiting TEXT,
  PRIMARY KEY (service, position, source)
) WITHOUT ROWID;

-- With its key this covers the query, so that a source finds its own pages without reading the others'.
CREATE INDEX claims_by_source ON claims (service, source, is_owner);

-- Each source's object has a list of its pages, which its next refresh turns into claims.
UPDATE sources SET due_at = 0;
