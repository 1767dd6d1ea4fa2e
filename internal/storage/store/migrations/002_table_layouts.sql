-- How a project's tables were last read, for its next update. It has no history.
CREATE TABLE table_layouts (
    project_id TEXT PRIMARY KEY REFERENCES projects ON DELETE CASCADE,
    layout     TEXT NOT NULL
) STRICT;
