package dev.flexsum.settings;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/** How much is kept between queries. Left unset, it follows the heap. */
@ConfigurationProperties("flexsum.cache")
public record CacheSettings(@Nullable DataSize decompositions) {
    private static final double SHARE_OF_HEAP = 0.1;

    public CacheSettings {
        Assert.isTrue(decompositions == null || !decompositions.isNegative(), "decompositions must not be negative");
    }

    public long decompositionBytes() {
        return Heap.orShare(decompositions, SHARE_OF_HEAP);
    }
}
