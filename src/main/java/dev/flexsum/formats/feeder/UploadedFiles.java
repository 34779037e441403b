package dev.flexsum.formats.feeder;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.work.Memory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;

/** The files of one upload by their paths, with zip archives unpacked. They stay in memory, so a path is only a name. */
public final class UploadedFiles {
    static final int MOST_FILES = 10_000;

    private static final int PART_BYTES = 64 << 10;

    /** A buffer that doubles, and its copy. */
    private static final int HEAP_PER_BYTE = 3;

    private static final byte[] ZIP_ENTRY = {'P', 'K', 3, 4};
    private static final byte[] ZIP_LISTING = {'P', 'K', 1, 2};
    private static final byte[] ZIP_END = {'P', 'K', 5, 6};
    private static final List<ZipMethod> METHODS =
            List.of(ZipMethod.STORED, ZipMethod.DEFLATED, ZipMethod.ENHANCED_DEFLATED);

    private final long mostBytes;
    private final Memory memory;
    private final Map<String, byte[]> byPath = new LinkedHashMap<>();
    private long bytes;

    /** The limit is on all files together, once they are unpacked. */
    public UploadedFiles(long mostBytes, Memory memory) {
        this.mostBytes = mostBytes;
        this.memory = memory;
    }

    /** An archive, which its first bytes show, stands for the files in it. */
    public void add(String path, InputStream file) throws IOException {
        byte[] content = read(file, mostBytes);
        if (has(content, 0, ZIP_ENTRY) || has(content, 0, ZIP_END)) {
            unpack(content);
        } else {
            keep(path, content);
        }
    }

    /** Refuses an upload without any content. */
    public Map<String, byte[]> byPath() {
        if (bytes == 0) {
            throw Refusal.invalid("", "the upload is empty; send a feeder's file, a zip archive, or a form with files");
        }
        return Collections.unmodifiableMap(byPath);
    }

    public long bytes() {
        return bytes;
    }

    private void unpack(byte[] archive) {
        requireFewEntries(archive);
        try (ZipFile zip = ZipFile.builder()
                .setByteArray(archive)
                .setCharset(StandardCharsets.UTF_8)
                .get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries()).stream()
                    .filter(entry -> !entry.isDirectory() && !isFinderData(entry.getName()))
                    .toList();
            // The declared sizes make for a quick refusal, but are not trusted.
            if (entries.stream().mapToDouble(ZipArchiveEntry::getSize).sum() > mostBytes - bytes) {
                throw tooManyBytes();
            }
            for (ZipArchiveEntry entry : entries) {
                requireReadable(entry);
                try (InputStream file = zip.getInputStream(entry)) {
                    keep(entry.getName(), checked(entry, read(file, mostBytes - bytes)));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw Refusal.invalid("", "the zip archive is damaged or cut short");
        }
    }

    /** Counts the marks of its listing, as opening an archive already makes an object of every entry. */
    private void requireFewEntries(byte[] archive) {
        int entries = byPath.size();
        for (int at = 0; at < archive.length; at++) {
            if (archive[at] == 'P' && has(archive, at, ZIP_LISTING) && ++entries > MOST_FILES) {
                throw Refusal.tooLarge("archive-too-large", "an archive may have at most " + MOST_FILES + " entries");
            }
        }
    }

    private static void requireReadable(ZipArchiveEntry entry) {
        if (entry.getGeneralPurposeBit().usesEncryption()
                || METHODS.stream().noneMatch(method -> method.getCode() == entry.getMethod())) {
            throw Refusal.invalid(
                    "",
                    Faults.quote(entry.getName())
                            + " has a password or an unusual compression; pack it again as a plain zip archive");
        }
    }

    private static byte[] checked(ZipArchiveEntry entry, byte[] content) throws IOException {
        CRC32 sum = new CRC32();
        sum.update(content);
        if (sum.getValue() != entry.getCrc()) {
            throw new IOException("wrong checksum");
        }
        return content;
    }

    /** macOS adds a twin of each file to an archive. */
    private static boolean isFinderData(String path) {
        return path.startsWith("__MACOSX/") || path.startsWith("._") || path.contains("/._");
    }

    private static boolean has(byte[] content, int at, byte[] mark) {
        return at + mark.length <= content.length && Arrays.equals(content, at, at + mark.length, mark, 0, mark.length);
    }

    private byte[] read(InputStream file, long most) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (byte[] part = file.readNBytes(PART_BYTES); part.length > 0; part = file.readNBytes(PART_BYTES)) {
            if ((long) content.size() + part.length > most) {
                throw tooManyBytes();
            }
            memory.reserve((long) HEAP_PER_BYTE * part.length);
            content.writeBytes(part);
        }
        memory.release((HEAP_PER_BYTE - 1L) * content.size());
        return content.toByteArray();
    }

    private void keep(String path, byte[] content) {
        if (byPath.put(path, content) != null) {
            throw Refusal.invalid("", "the upload has two files named " + Faults.quote(path));
        }
        bytes += content.length;
    }

    private Refusal tooManyBytes() {
        return Refusal.tooLarge(
                "archive-too-large",
                "the archive unpacks to more than " + mostBytes
                        + " bytes (flexsum.limits.body-size); leave out the files that the feeder does not use");
    }
}
