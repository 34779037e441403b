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
import java.util.stream.IntStream;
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

    /** A row of setpoints. Only a site has a meter, and only one with a tariff has a bill. */
    public record Share(
            String id,
            double[] kw,
            double @Nullable [] kvar,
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

    /** The fleet's power, a row a step. */
    public static void schedule(Horizon steps, double[] kw, double @Nullable [] kvar, OutputStream out)
            throws IOException {
        CsvWriter csv = writer(out)
                .writeRecord(kvar == null ? List.of("start", "end", "kw") : List.of("start", "end", "kw", "kvar"));
        for (int t = 0; t < kw.length; t++) {
            List<String> cells = new ArrayList<>(
                    List.of(Horizon.format(steps.timeOf(t)), Horizon.format(steps.timeOf(t + 1)), number(kw[t])));
            if (kvar != null) {
                cells.add(number(kvar[t]));
            }
            csv.writeRecord(cells);
        }
        csv.flush();
    }

    /**
     * A row a device, since a row a step would pass a spreadsheet's million rows: its kW under each step's start.
     *
     * @param meters whether to add the sites' meters and bills. They are further columns and not further rows, so that
     *     a column of kW still adds up to the fleet's power
     */
    public static void setpoints(
            Horizon steps, boolean instant, boolean reactive, boolean meters, List<Share> setpoints, OutputStream out)
            throws IOException {
        List<String> header = setpointsHeader(steps, instant, reactive, meters);
        CsvWriter csv = writer(out).writeRecord(header);
        for (Share setpoint : setpoints) {
            List<String> cells = new ArrayList<>(header.size());
            cells.add(Cell.shield(setpoint.id()));
            addNumbers(cells, setpoint.kw());
            addNumbers(cells, setpoint.kvar());
            addNumbers(cells, setpoint.meterKw());
            if (setpoint.bill() != null) {
                cells.add(number(setpoint.bill()));
            }
            cells.addAll(Collections.nCopies(header.size() - cells.size(), ""));
            csv.writeRecord(cells);
        }
        csv.flush();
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

    private static List<String> setpointsHeader(Horizon steps, boolean instant, boolean reactive, boolean meters) {
        List<String> starts = IntStream.range(0, steps.steps())
                .mapToObj(t -> Horizon.format(steps.timeOf(t)))
                .toList();
        List<String> header = new ArrayList<>(List.of(FieldNames.ID));
        header.addAll(instant ? List.of("kw", "kvar") : starts);
        if (reactive && !instant) {
            starts.forEach(start -> header.add("kvar " + start));
        }
        if (meters) {
            starts.forEach(start -> header.add(instant ? "meterKw" : "meterKw " + start));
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
