-- A fleet's network. Joined in order, its pieces give one encoded feeder.
CREATE TABLE network (
    fleet  VARCHAR(100) NOT NULL,
    number INTEGER      NOT NULL,
    body   BYTEA        NOT NULL,
    PRIMARY KEY (fleet, number)
);

-- The fleet's version when its network was written, or 0 while it has none, so that a replica need not read it after other writes.
ALTER TABLE fleet ADD COLUMN network_version BIGINT DEFAULT 0 NOT NULL;

-- The part of the fleet's weight that is its network's.
ALTER TABLE fleet ADD COLUMN network_weight BIGINT DEFAULT 0 NOT NULL;
