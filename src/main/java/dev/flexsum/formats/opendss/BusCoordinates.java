package dev.flexsum.formats.opendss;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.ScriptFiles;
import dev.flexsum.formats.opendss.script.Statement;
import dev.flexsum.formats.opendss.script.Token;
import dev.flexsum.formats.opendss.script.Tokenizer;
import dev.flexsum.network.Bus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a script puts its buses. No voltage depends on that, so what cannot be read is noted and not refused. */
final class BusCoordinates {
    private static final int MOST = 200_000;

    private final Map<String, Bus.Coordinates> byBus = new LinkedHashMap<>();
    private final Notes notes;

    BusCoordinates(Notes notes) {
        this.notes = notes;
    }

    /** A file whose lines have a bus, x and y, or else a bus, its latitude and its longitude. */
    void read(Argument path, boolean latitudeFirst) {
        ScriptFiles files = path.statement().files();
        Optional<String> file = files.locate(path.text(), path.place());
        if (file.isEmpty()) {
            notes.addItem("these files of coordinates are not in the upload", Faults.quote(path.text()));
            return;
        }
        files.forEachStatement(file.get(), (line, place) -> {
            Tokenizer words = new Tokenizer(line);
            List<Token> tokens = Stream.generate(words::next)
                    .limit(3)
                    .takeWhile(Objects::nonNull)
                    .toList();
            if (tokens.stream().anyMatch(token -> !token.text().isEmpty())) {
                put(new Statement(tokens, place, files, path.statement().variables()), latitudeFirst);
            }
        });
    }

    /** {@code SetBusXY}. */
    void setOne(Statement statement) {
        List<Token> tokens = statement.tokens();
        put(statement, tokens.size() > 1 && tokens.get(1).name().equalsIgnoreCase("y"));
    }

    private void put(Statement row, boolean swapped) {
        double[] numbers = IntStream.range(1, Math.min(3, row.tokens().size()))
                .mapToDouble(at -> row.argument(at, "a coordinate").numberOrNaN())
                .filter(Double::isFinite)
                .toArray();
        if (numbers.length < 2 || byBus.size() == MOST) {
            notes.addOnce(
                    "coordinates " + row.place().file(),
                    "some coordinates could not be read, first at "
                            + row.place().describe());
            return;
        }
        byBus.put(
                row.tokens().get(0).text().toLowerCase(Locale.ROOT),
                new Bus.Coordinates(numbers[swapped ? 1 : 0], numbers[swapped ? 0 : 1]));
    }

    Bus.@Nullable Coordinates of(String bus) {
        return byBus.get(bus.toLowerCase(Locale.ROOT));
    }

    void noteUnknownBuses(FeederAssembly assembly) {
        byBus.keySet().stream()
                .filter(bus -> assembly.findBus(bus).isEmpty())
                .forEach(bus -> notes.addItem("these buses have coordinates, but no element", Faults.quote(bus)));
    }
}
