package dev.flexsum.fleet;

/** A fleet's name, its version and how many devices it has. */
public record FleetSummary(String fleet, long version, int devices) {}
