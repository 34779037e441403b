package dev.flexsum.device.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkedArrayTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 4095, 4096, 4097, 8192, 110_000})
    void holdsItsValuesAndIsEqualByThem(int length) {
        double[] values = new Random(length).doubles(length).toArray();
        double[] lastDiffers = values.clone();
        lastDiffers[length - 1]++;

        ChunkedArray array = new ChunkedArray(values.clone());

        assertThat(array.toArray()).isEqualTo(values);
        assertThat(IntStream.range(0, array.length()).mapToDouble(array::get).toArray())
                .isEqualTo(values);
        assertThat(array)
                .isEqualTo(new ChunkedArray(values))
                .hasSameHashCodeAs(new ChunkedArray(values))
                .isNotEqualTo(new ChunkedArray(lastDiffers));
    }
}
