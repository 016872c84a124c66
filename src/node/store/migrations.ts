/** Entry k takes a database from format version k to k + 1. A released entry never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  `
CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  title TEXT NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('unfinished', 'complete')),
  started_at TEXT NOT NULL,
  finished_at TEXT,
  version TEXT NOT NULL,
  study TEXT NOT NULL,
  data_hash TEXT NOT NULL,
  assets TEXT NOT NULL,
  frequency TEXT NOT NULL,
  periods_per_year REAL NOT NULL,
  benchmark TEXT NOT NULL,
  frontiers TEXT,
  universes TEXT,
  resume_key TEXT NOT NULL,
  owner TEXT
);
CREATE TABLE dates (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  date TEXT NOT NULL,
  risk_free REAL,
  PRIMARY KEY (run_id, date)
) WITHOUT ROWID;
CREATE TABLE tracks (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  status TEXT NOT NULL CHECK (status IN ('unfinished', 'ok', 'ruined', 'failed')),
  initial_wealth REAL NOT NULL,
  ended_on TEXT,
  reason TEXT,
  caveat TEXT,
  contributions TEXT,
  final_weights TEXT,
  spectrum TEXT,
  reuse_key TEXT,
  checkpoint BLOB
);
CREATE INDEX tracks_by_key ON tracks (reuse_key);
CREATE TABLE strategies (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  plugin TEXT NOT NULL,
  params TEXT NOT NULL,
  listed INTEGER NOT NULL,
  cell TEXT,
  tuning TEXT,
  track_id INTEGER NOT NULL REFERENCES tracks,
  PRIMARY KEY (run_id, position)
);
CREATE INDEX strategies_by_track ON strategies (track_id);
CREATE TABLE periods (
  track_id INTEGER NOT NULL REFERENCES tracks ON DELETE CASCADE,
  start_date TEXT NOT NULL,
  end_date TEXT NOT NULL,
  flow REAL NOT NULL,
  traded REAL NOT NULL,
  trading_cost REAL NOT NULL,
  holding_cost REAL NOT NULL,
  gross_return REAL NOT NULL,
  net_return REAL NOT NULL,
  wealth REAL NOT NULL,
  trades TEXT,
  PRIMARY KEY (track_id, start_date)
);
CREATE TABLE rebalances (
  track_id INTEGER NOT NULL REFERENCES tracks ON DELETE CASCADE,
  date TEXT NOT NULL,
  traded_on TEXT,
  status TEXT NOT NULL,
  reason TEXT,
  solver TEXT,
  objective REAL,
  gap REAL,
  expected_mean REAL NOT NULL,
  expected_stdev REAL NOT NULL,
  expected_var95 REAL NOT NULL,
  expected_cvar95 REAL NOT NULL,
  turnover REAL,
  weights TEXT NOT NULL,
  PRIMARY KEY (track_id, date)
);
CREATE TABLE delistings (
  track_id INTEGER NOT NULL REFERENCES tracks ON DELETE CASCADE,
  date TEXT NOT NULL,
  asset TEXT NOT NULL,
  proceeds REAL NOT NULL,
  loss REAL NOT NULL,
  PRIMARY KEY (track_id, date, asset)
);
CREATE TABLE metrics (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  strategy TEXT NOT NULL,
  metric TEXT NOT NULL,
  value REAL,
  PRIMARY KEY (run_id, strategy, metric)
) WITHOUT ROWID;
CREATE TABLE comparisons (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  strategy TEXT NOT NULL,
  benchmark TEXT NOT NULL,
  sharpe_difference REAL,
  p_value REAL,
  adjusted_p_value REAL,
  PRIMARY KEY (run_id, strategy)
);
CREATE TABLE warnings (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  position INTEGER NOT NULL,
  code TEXT NOT NULL,
  message TEXT NOT NULL,
  asset TEXT,
  date TEXT,
  strategy TEXT,
  PRIMARY KEY (run_id, position)
);
CREATE TABLE universes (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  position INTEGER NOT NULL,
  outcome TEXT NOT NULL,
  reuse_key TEXT,
  PRIMARY KEY (run_id, position)
);
CREATE INDEX universes_by_key ON universes (reuse_key);

CREATE VIEW wealth (run_id, strategy, date, wealth) AS
  SELECT s.run_id, s.name, (SELECT min(date) FROM dates d WHERE d.run_id = s.run_id), t.initial_wealth
  FROM strategies s JOIN tracks t ON t.id = s.track_id
  UNION ALL
  SELECT s.run_id, s.name, p.end_date, p.wealth FROM strategies s JOIN periods p USING (track_id);
CREATE VIEW weights (run_id, strategy, date, asset, weight) AS
  SELECT s.run_id, s.name, r.date, w.key, w.value
  FROM strategies s JOIN rebalances r USING (track_id), json_each(r.weights) w;
CREATE VIEW trades (run_id, strategy, date, asset, amount) AS
  SELECT s.run_id, s.name, p.start_date, t.key, t.value
  FROM strategies s JOIN periods p USING (track_id), json_each(p.trades) t;
`,
  // A caveat was one sentence, "On 2003-01-31: …", about a limit that a strategy left unmet.
  `
ALTER TABLE rebalances ADD COLUMN traded_weights TEXT;
UPDATE tracks SET caveat = json_array(
  json_object('code', 'RULE_NOT_APPLIED', 'message', substr(caveat, 16), 'date', substr(caveat, 4, 10), 'dates', 1)
) WHERE caveat IS NOT NULL;
`,
  // Without a window a rebalance expects nothing. SQLite's manual allows NOT NULL to be dropped in this way, which copies
  // no rows and keeps a user's own indexes and views.
  `
PRAGMA writable_schema = ON;
UPDATE sqlite_master SET sql = replace(replace(replace(replace(sql,
  'expected_mean REAL NOT NULL', 'expected_mean REAL'), 'expected_stdev REAL NOT NULL', 'expected_stdev REAL'),
  'expected_var95 REAL NOT NULL', 'expected_var95 REAL'), 'expected_cvar95 REAL NOT NULL', 'expected_cvar95 REAL')
WHERE type = 'table' AND name = 'rebalances';
PRAGMA writable_schema = RESET;
ALTER TABLE rebalances ADD COLUMN selected INTEGER;
ALTER TABLE strategies ADD COLUMN stages TEXT;
ALTER TABLE dates ADD COLUMN price_index REAL;
`,
  `
CREATE TABLE sizes (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  position INTEGER NOT NULL,
  outcome TEXT NOT NULL,
  reuse_key TEXT,
  PRIMARY KEY (run_id, position)
);
CREATE INDEX sizes_by_key ON sizes (reuse_key);
CREATE VIEW capacity (run_id, initial_wealth, strategy, status, cagr, sharpe) AS
  SELECT z.run_id, json_extract(z.outcome, '$.initialWealth'), json_extract(s.value, '$.name'),
    json_extract(s.value, '$.status'), json_extract(s.value, '$.metrics.cagr'), json_extract(s.value, '$.metrics.sharpe')
  FROM sizes z, json_each(z.outcome, '$.strategies') s;
`,
  `
ALTER TABLE runs ADD COLUMN asset_statistics TEXT;
ALTER TABLE tracks ADD COLUMN gains TEXT;
ALTER TABLE tracks ADD COLUMN interest REAL;
ALTER TABLE tracks ADD COLUMN costs REAL;
CREATE VIEW attribution (run_id, strategy, source, asset, amount) AS
  SELECT s.run_id, s.name, 'asset', g.key, g.value
  FROM strategies s JOIN tracks t ON t.id = s.track_id, json_each(t.gains) g
  UNION ALL
  SELECT s.run_id, s.name, 'interest', NULL, t.interest
  FROM strategies s JOIN tracks t ON t.id = s.track_id WHERE t.gains IS NOT NULL
  UNION ALL
  SELECT s.run_id, s.name, 'costs', NULL, 0 - t.costs
  FROM strategies s JOIN tracks t ON t.id = s.track_id WHERE t.gains IS NOT NULL;
ALTER TABLE dates ADD COLUMN factor_returns TEXT;
CREATE TABLE factor_regressions (
  run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  strategy TEXT NOT NULL,
  alpha REAL NOT NULL,
  t_statistic REAL,
  r_squared REAL,
  betas TEXT NOT NULL,
  PRIMARY KEY (run_id, strategy)
);
CREATE VIEW factor_betas (run_id, strategy, factor, beta) AS
  SELECT r.run_id, r.strategy, b.key, b.value FROM factor_regressions r, json_each(r.betas) b;
`,
];
