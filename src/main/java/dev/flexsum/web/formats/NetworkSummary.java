package dev.flexsum.web.formats;

import dev.flexsum.fleet.StoredNetwork;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Feeder;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/** What a stored network consists of. */
record NetworkSummary(
        @Schema(description = "The fleet's name") String fleet,
        @Schema(description = "The fleet's version") long version,
        @Schema(description = "How many buses it has") int buses,
        @Schema(description = "How many lines and switches") int lines,

        @Schema(description = "How many transformers and regulators")
        int transformers,

        @Schema(description = "How many loads are in the background")
        int loads,

        @Schema(description = "How many generators and stores are in the background")
        int generators,

        @Schema(description = "What the reader decided or left out")
        List<String> notes) {

    static NetworkSummary of(String fleet, long version, StoredNetwork network) {
        Feeder feeder = network.feeder();
        int generators =
                (int) feeder.loads().stream().filter(BackgroundLoad::generator).count();
        return new NetworkSummary(
                fleet,
                version,
                feeder.buses().size(),
                count(feeder, Branch.Kind.LINE),
                count(feeder, Branch.Kind.TRANSFORMER),
                feeder.loads().size() - generators,
                generators,
                network.notes());
    }

    private static int count(Feeder feeder, Branch.Kind kind) {
        return (int) feeder.branches().stream()
                .filter(branch -> branch.kind() == kind)
                .count();
    }
}
