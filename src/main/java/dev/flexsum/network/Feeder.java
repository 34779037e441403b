package dev.flexsum.network;

import java.util.List;

/**
 * A distribution network, with its switches and taps in one position. Elements refer to buses by their index.
 *
 * @param loads the background: what the file's own loads and generators draw
 */
public record Feeder(List<Bus> buses, List<Source> sources, List<Branch> branches, List<BackgroundLoad> loads) {
    public Feeder {
        buses = List.copyOf(buses);
        sources = List.copyOf(sources);
        branches = List.copyOf(branches);
        loads = List.copyOf(loads);
    }

    public Feeder withLoads(List<BackgroundLoad> others) {
        return new Feeder(buses, sources, branches, others);
    }
}
