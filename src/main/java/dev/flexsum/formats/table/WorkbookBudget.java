package dev.flexsum.formats.table;

import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.SafeXml;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Unpacks a workbook once, keeping nothing, to refuse one that would fill the heap. The sizes that a zip declares are
 * not trusted. Rows are read one at a time later, so each has a limit; all else, such as shared text, may be held whole.
 */
final class WorkbookBudget {
    private static final long MOST_HELD_BYTES = 32 << 20;
    private static final long MOST_ROW_BYTES = 4 << 20;
    private static final int MOST_PARTS = 2000;
    private static final Pattern CELL_ADDRESS = Pattern.compile("[A-Z]{1,3}\\d{1,7}");

    private final long mostBytes;
    private final Set<String> names = new HashSet<>();
    private long bytes;
    private long heldBytes;
    private long rowBytes;
    private boolean inRow;

    private WorkbookBudget(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    static WorkbookBudget of(Path file, long mostBytes) {
        WorkbookBudget budget = new WorkbookBudget(mostBytes);

        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.size() > MOST_PARTS) {
                throw tooLarge("more than " + MOST_PARTS + " parts");
            }
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!budget.names.add(entry.getName())) {
                    throw SheetGrid.damaged();
                }
                try (InputStream part = zip.getInputStream(entry)) {
                    budget.walk(budget.new Counted(part));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw SheetGrid.damaged();
        }
        return budget;
    }

    /** About the most heap that reading it takes. */
    long heapBytes() {
        return 4 * heldBytes + Grid.heapBytes(bytes);
    }

    /** Programs that write only values leave the styles out. */
    boolean hasStyles() {
        return names.stream().anyMatch(name -> name.contains("styles"));
    }

    private void walk(InputStream part) throws IOException {
        try {
            XMLStreamReader xml = SafeXml.reader(part);
            while (xml.hasNext()) {
                see(xml, xml.next());
            }
        } catch (XMLStreamException notXml) {
            inRow = false;
            part.transferTo(OutputStream.nullOutputStream());
        }
    }

    private void see(XMLStreamReader xml, int event) {
        if (event == XMLStreamConstants.DTD) {
            throw SheetGrid.damaged();
        }
        if (!xml.isStartElement() && !xml.isEndElement()) {
            return;
        }
        if (xml.getLocalName().equals("row")) {
            inRow = xml.isStartElement();
            rowBytes = 0;
        } else if (inRow && xml.isStartElement() && xml.getLocalName().equals("c")) {
            String address = xml.getAttributeValue(null, "r");
            if (address != null && !CELL_ADDRESS.matcher(address).matches()) {
                throw SheetGrid.damaged();
            }
        }
    }

    private void spend(int count) {
        bytes += count;
        rowBytes += inRow ? count : 0;
        heldBytes += inRow ? 0 : count;
        if (bytes > mostBytes) {
            throw tooLarge("more than " + mostBytes + " bytes");
        } else if (rowBytes > MOST_ROW_BYTES) {
            throw tooLarge("a row of more than " + MOST_ROW_BYTES + " bytes");
        } else if (heldBytes > MOST_HELD_BYTES) {
            throw tooLarge("more than " + MOST_HELD_BYTES + " bytes of shared text, styles and pictures");
        }
    }

    private static Refusal tooLarge(String what) {
        return Refusal.tooLarge("workbook-too-large", "the workbook unpacks to " + what + "; save the sheet as CSV");
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read() throws IOException {
            spend(1);
            return in.read();
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            spend(Math.max(count, 0));
            return count;
        }

        /** A parser closes its input when it fails, and the rest is still to be counted. */
        @Override
        public void close() {}
    }
}
