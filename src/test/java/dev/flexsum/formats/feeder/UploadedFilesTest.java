package dev.flexsum.formats.feeder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.fault.Refusal;
import dev.flexsum.testing.Zip;
import dev.flexsum.work.Memory;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UploadedFilesTest {
    private static Map<String, byte[]> unpack(byte[] archive) throws IOException {
        UploadedFiles files = new UploadedFiles(2_000_000, Memory.UNLIMITED);
        files.add("upload", new ByteArrayInputStream(archive));
        return files.byPath();
    }

    @Test
    void anArchiveThatUnpacksToTooMuchIsRefusedWhateverItDeclares() {
        byte[] archive = Zip.of(Map.of("zeros", new byte[2_000_001]));
        assertThatThrownBy(() -> unpack(archive)).hasMessageContaining("unpacks to more than 2000000 bytes");

        int listing = new String(archive, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
        ByteBuffer.wrap(archive).order(ByteOrder.LITTLE_ENDIAN).putInt(listing + 24, 10);

        assertThatThrownBy(() -> unpack(archive)).hasMessageContaining("unpacks to more than 2000000 bytes");
    }

    @Test
    void anArchiveWithTooManyEntriesIsRefused() {
        byte[] archive = Zip.of(IntStream.rangeClosed(0, UploadedFiles.MOST_FILES)
                .boxed()
                .collect(Collectors.toMap(String::valueOf, name -> new byte[0])));

        assertThatThrownBy(() -> unpack(archive)).hasMessageContaining("at most 10000 entries");
    }

    @Test
    void aDamagedArchiveNeverGivesOtherContent() throws IOException {
        byte[] content = "New Circuit.lane".getBytes(StandardCharsets.UTF_8);
        byte[] archive = Zip.of(Map.of("a.dss", content));
        int refused = 0;
        for (int at = 4; at < archive.length; at++) {
            for (int flip : new int[] {1, 0x80, 0xff}) {
                byte[] damaged = archive.clone();
                damaged[at] ^= (byte) flip;
                try {
                    assertThat(unpack(damaged).values()).containsExactly(content);
                } catch (Refusal expected) {
                    refused++;
                }
            }
        }
        assertThat(refused).isGreaterThan(content.length);
    }
}
