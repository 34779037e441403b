package dev.flexsum.fleet;

/** What a write did: the fleet's version after it, and how many devices it added and replaced. */
public record WriteResult(String fleet, long version, int created, int updated) {}
