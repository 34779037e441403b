package dev.flexsum.fleet;

import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.LoadModel;
import dev.flexsum.network.Source;
import dev.flexsum.network.Terminal;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * The stored form of a network: a zlib stream of the format's number and then the lists of notes, buses, sources, branches
 * and loads. Numbers are big-endian, and a list or a text starts with its length. Databases hold these bytes, so any change
 * needs a new number for the format, and the old one must stay readable.
 */
final class NetworkCodec {
    private static final byte FORMAT = 1;

    private NetworkCodec() {}

    static byte[] encode(StoredNetwork network) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Encoder out = new Encoder(bytes)) {
            out.writeByte(FORMAT);
            out.list(network.notes(), out::text);
            out.list(network.feeder().buses(), out::bus);
            out.list(network.feeder().sources(), out::source);
            out.list(network.feeder().branches(), out::branch);
            out.list(network.feeder().loads(), out::load);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static StoredNetwork decode(InputStream bytes) {
        try (Decoder in = new Decoder(bytes)) {
            byte format = in.readByte();
            if (format != FORMAT) {
                throw new IllegalStateException("a network has format " + format + ", which a later build wrote");
            }
            List<String> notes = in.list(in::text);
            return new StoredNetwork(
                    new Feeder(in.list(in::bus), in.list(in::source), in.list(in::branch), in.list(in::load)), notes);
        } catch (IOException e) {
            throw new UncheckedIOException("a stored network is damaged", e);
        }
    }

    private static final class Encoder extends DataOutputStream {
        private interface ItemWriter<T> {
            void write(T item) throws IOException;
        }

        Encoder(OutputStream bytes) {
            super(new BufferedOutputStream(new DeflaterOutputStream(bytes)));
        }

        <T> void list(List<T> items, ItemWriter<T> each) throws IOException {
            writeInt(items.size());
            for (T item : items) {
                each.write(item);
            }
        }

        void text(String text) throws IOException {
            byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
            writeInt(utf8.length);
            write(utf8);
        }

        void bus(Bus bus) throws IOException {
            text(bus.name());
            writeDouble(bus.baseVolts());
            Bus.Coordinates place = bus.coordinates();
            writeBoolean(place != null);
            if (place != null) {
                numbers(place.x(), place.y());
            }
        }

        void source(Source source) throws IOException {
            text(source.id());
            terminal(source.terminal());
            matrix(source.volts());
            matrix(source.admittance());
            writeDouble(source.voltagePu());
        }

        void branch(Branch branch) throws IOException {
            text(branch.id());
            writeByte(
                    switch (branch.kind()) {
                        case LINE -> 'L';
                        case TRANSFORMER -> 'T';
                        case COMPENSATION -> 'C';
                    });
            list(branch.terminals(), this::terminal);
            matrix(branch.admittance());
            writeInt(branch.phases());
            writeInt(branch.ratedAmperes().length);
            numbers(branch.ratedAmperes());
        }

        void load(BackgroundLoad load) throws IOException {
            text(load.id());
            writeInt(load.bus());
            conductors(load.from());
            conductors(load.to());
            numbers(load.kw(), load.kvar(), load.ratedVolts());
            LoadModel model = load.model();
            for (LoadModel.Zip zip : List.of(model.kw(), model.kvar())) {
                numbers(zip.impedance(), zip.current(), zip.exponent());
            }
            numbers(model.lowPu(), model.minPu(), model.maxPu(), model.edgeExponent());
            writeBoolean(load.generator());
        }

        private void terminal(Terminal terminal) throws IOException {
            writeInt(terminal.bus());
            conductors(terminal.conductors());
        }

        private void conductors(int[] conductors) throws IOException {
            writeInt(conductors.length);
            for (int conductor : conductors) {
                writeInt(conductor);
            }
        }

        /** Row by row, with each real part before its imaginary part. */
        private void matrix(ZMatrixRMaj matrix) throws IOException {
            writeInt(matrix.numRows);
            writeInt(matrix.numCols);
            for (int k = 0; k < matrix.getDataLength(); k++) {
                writeDouble(matrix.data[k]);
            }
        }

        private void numbers(double... values) throws IOException {
            for (double value : values) {
                writeDouble(value);
            }
        }
    }

    private static final class Decoder extends DataInputStream {
        private interface ItemReader<T> {
            T read() throws IOException;
        }

        Decoder(InputStream bytes) {
            super(new BufferedInputStream(new InflaterInputStream(bytes)));
        }

        <T> List<T> list(ItemReader<T> each) throws IOException {
            List<T> items = new ArrayList<>();
            for (int left = readInt(); left > 0; left--) {
                items.add(each.read());
            }
            return List.copyOf(items);
        }

        String text() throws IOException {
            return new String(readNBytes(readInt()), StandardCharsets.UTF_8);
        }

        Bus bus() throws IOException {
            return new Bus(
                    text(), readDouble(), readBoolean() ? new Bus.Coordinates(readDouble(), readDouble()) : null);
        }

        Source source() throws IOException {
            return new Source(text(), terminal(), matrix(), matrix(), readDouble());
        }

        Branch branch() throws IOException {
            return new Branch(text(), kind(), list(this::terminal), matrix(), readInt(), fill(new double[readInt()]));
        }

        BackgroundLoad load() throws IOException {
            return new BackgroundLoad(
                    text(),
                    readInt(),
                    conductors(),
                    conductors(),
                    readDouble(),
                    readDouble(),
                    readDouble(),
                    new LoadModel(zip(), zip(), readDouble(), readDouble(), readDouble(), readDouble()),
                    readBoolean());
        }

        private Branch.Kind kind() throws IOException {
            return switch (readByte()) {
                case 'L' -> Branch.Kind.LINE;
                case 'T' -> Branch.Kind.TRANSFORMER;
                case 'C' -> Branch.Kind.COMPENSATION;
                default -> throw new IOException("a branch is of no known kind");
            };
        }

        private LoadModel.Zip zip() throws IOException {
            return new LoadModel.Zip(readDouble(), readDouble(), readDouble());
        }

        private Terminal terminal() throws IOException {
            return new Terminal(readInt(), conductors());
        }

        private int[] conductors() throws IOException {
            int[] conductors = new int[readInt()];
            for (int k = 0; k < conductors.length; k++) {
                conductors[k] = readInt();
            }
            return conductors;
        }

        private ZMatrixRMaj matrix() throws IOException {
            ZMatrixRMaj matrix = new ZMatrixRMaj(readInt(), readInt());
            fill(matrix.data);
            return matrix;
        }

        private double[] fill(double[] values) throws IOException {
            for (int k = 0; k < values.length; k++) {
                values[k] = readDouble();
            }
            return values;
        }
    }
}
