-- A fleet's named series. Their weight is part of the fleet's.
CREATE TABLE series (
    fleet   VARCHAR(100) NOT NULL,
    name    VARCHAR(100) NOT NULL,
    version BIGINT       NOT NULL, -- the fleet's, when the series was last written
    weight  BIGINT       NOT NULL,
    body    BYTEA        NOT NULL,
    PRIMARY KEY (fleet, name)
);

-- The fleet's version when a series was last written or deleted, so that a replica need not look after other writes.
ALTER TABLE fleet ADD COLUMN series_version BIGINT DEFAULT 0 NOT NULL;
