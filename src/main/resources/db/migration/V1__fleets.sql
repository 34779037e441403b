-- One row per name ever used. Writers lock it. A deleted fleet keeps its row, so that its versions never repeat.
CREATE TABLE fleet (
    name         VARCHAR(100) PRIMARY KEY,
    present      BOOLEAN NOT NULL,
    version      BIGINT  NOT NULL,
    stamp        BIGINT  NOT NULL, -- random, new with every write
    devices      INTEGER NOT NULL,
    weight       BIGINT  NOT NULL, -- the heap that the devices take, in bytes
    log_weight   BIGINT  NOT NULL, -- the sum over its segments
    last_segment BIGINT  NOT NULL
);

-- A fleet's log. Replayed in order, its segments give the fleet's devices.
CREATE TABLE segment (
    fleet  VARCHAR(100) NOT NULL,
    number BIGINT       NOT NULL,
    stamp  BIGINT       NOT NULL, -- of the write that added it
    weight BIGINT       NOT NULL,
    body   BYTEA        NOT NULL,
    PRIMARY KEY (fleet, number)
);
