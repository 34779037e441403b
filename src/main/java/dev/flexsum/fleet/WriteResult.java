package dev.flexsum.fleet;

import io.swagger.v3.oas.annotations.media.Schema;

/** What a write did: the fleet's version after it, and how many devices it added and replaced. */
@Schema(name = "Written")
public record WriteResult(String fleet, long version, int created, int updated) {}
