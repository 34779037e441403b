package dev.flexsum.formats.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.formats.table.Cell;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes CSV in UTF-8, row by row. Numbers keep every digit, and text stays text in a spreadsheet. */
public final class CsvExport {
    /** A spreadsheet that is set to split at semicolons must not find a formula behind one. */
    private static final QuoteStrategy SEMICOLONS_TOO = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
            return value.indexOf(';') >= 0;
        }
    };

    /** One value for each step, under a name. Null where a row has none. */
    public record StepValues(String name, double @Nullable [] values) {}

    /**
     * A row of setpoints. Only a site has a meter, and only one with a tariff has a bill.
     *
     * @param shiftKw the point of an offer that it belongs to
     * @param others what all rows have beside their kW, such as kvar
     */
    public record Share(
            @Nullable Double shiftKw,
            String id,
            double[] kw,
            List<StepValues> others,
            double @Nullable [] meterKw,
            @Nullable Double bill) {}

    /** What one site may draw and give, by step. */
    public record Envelope(String id, double[] maxImportKw, double[] maxExportKw) {}

    private CsvExport() {}

    public static void devices(DeviceTable table, OutputStream out) throws IOException {
        CsvWriter csv = writer(out);
        table.rows().forEach(row -> csv.writeRecord(row.stream().map(Cell::raw).toList()));
        csv.flush();
    }

    /** A row a step, for each of some schedules with the same columns. Those without values are left out. */
    public static void schedules(
            Horizon steps, List<StepValues> header, List<List<StepValues>> schedules, OutputStream out)
            throws IOException {
        CsvWriter csv = writer(out)
                .writeRecord(
                        Stream.concat(Stream.of("start", "end"), given(header).map(StepValues::name))
                                .toList());
        for (List<StepValues> columns : schedules) {
            for (int t = 0; t < steps.steps(); t++) {
                int step = t;
                csv.writeRecord(Stream.concat(
                                Stream.of(t, t + 1).map(steps::timeOf).map(Horizon::format),
                                columns.stream()
                                        .map(StepValues::values)
                                        .filter(Objects::nonNull)
                                        .map(values -> number(values[step])))
                        .toList());
            }
        }
        csv.flush();
    }

    private static Stream<StepValues> given(List<StepValues> columns) {
        return columns.stream().filter(column -> column.values() != null);
    }

    /**
     * A row a device, since a row a step would pass a spreadsheet's million rows: its kW under each step's start.
     *
     * @param meters whether to add the sites' meters and bills. They are further columns and not further rows, so that
     *     a column of kW still adds up to the fleet's power
     * @param layout has the columns that every row has
     */
    public static void setpoints(
            Horizon steps, boolean instant, boolean meters, Share layout, List<List<Share>> schedules, OutputStream out)
            throws IOException {
        List<String> header = setpointsHeader(steps, instant, meters, layout);
        CsvWriter csv = writer(out).writeRecord(header);
        for (List<Share> schedule : schedules) {
            schedule.forEach(setpoint -> csv.writeRecord(cellsOf(setpoint, header.size())));
        }
        csv.flush();
    }

    private static List<String> cellsOf(Share setpoint, int columns) {
        List<String> cells = new ArrayList<>(columns);
        Stream.ofNullable(setpoint.shiftKw()).map(CsvExport::number).forEach(cells::add);
        cells.add(Cell.shield(setpoint.id()));
        addNumbers(cells, setpoint.kw());
        setpoint.others().forEach(other -> addNumbers(cells, other.values()));
        addNumbers(cells, setpoint.meterKw());
        Stream.ofNullable(setpoint.bill()).map(CsvExport::number).forEach(cells::add);
        cells.addAll(Collections.nCopies(columns - cells.size(), ""));
        return cells;
    }

    /** A row for each site and step. */
    public static void envelopes(Horizon steps, List<Envelope> envelopes, OutputStream out) throws IOException {
        List<String> times = IntStream.rangeClosed(0, steps.steps())
                .mapToObj(t -> Horizon.format(steps.timeOf(t)))
                .toList();
        CsvWriter csv = writer(out).writeRecord(FieldNames.ID, "start", "end", "maxImportKw", "maxExportKw");
        for (Envelope site : envelopes) {
            for (int t = 0; t < steps.steps(); t++) {
                csv.writeRecord(
                        Cell.shield(site.id()),
                        times.get(t),
                        times.get(t + 1),
                        number(site.maxImportKw()[t]),
                        number(site.maxExportKw()[t]));
            }
        }
        csv.flush();
    }

    private static List<String> setpointsHeader(Horizon steps, boolean instant, boolean meters, Share first) {
        List<String> starts = IntStream.range(0, steps.steps())
                .mapToObj(t -> Horizon.format(steps.timeOf(t)))
                .toList();
        List<String> header =
                new ArrayList<>(first.shiftKw() == null ? List.of(FieldNames.ID) : List.of("shiftKw", FieldNames.ID));
        header.addAll(instant ? List.of("kw") : starts);
        Stream.concat(
                        given(first.others()).map(StepValues::name),
                        Stream.of("meterKw").filter(name -> meters))
                .forEach(name -> starts.forEach(start -> header.add(instant ? name : name + " " + start)));
        if (meters) {
            header.add("bill");
        }
        return header;
    }

    private static void addNumbers(List<String> cells, double @Nullable [] values) {
        if (values != null) {
            Arrays.stream(values).forEach(value -> cells.add(number(value)));
        }
    }

    private static CsvWriter writer(OutputStream out) {
        return CsvWriter.builder().quoteStrategy(SEMICOLONS_TOO).build(out, UTF_8);
    }

    private static String number(double value) {
        return Cell.of(value).raw();
    }
}
