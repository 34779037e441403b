package dev.flexsum.formats.opendss.script;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Names in OpenDSS's own order. The order decides what a value without a name sets, and what an abbreviation means. */
public final class Keywords {
    private final List<String> names;
    private final Map<String, Integer> byPrefix = new HashMap<>();

    /** @param names in lower case, between blanks */
    public Keywords(String names) {
        this.names = List.of(names.strip().split("\\s+", -1));
        for (int index = this.names.size() - 1; index >= 0; index--) {
            String name = this.names.get(index);
            for (int length = 1; length < name.length(); length++) {
                byPrefix.put(name.substring(0, length), index);
            }
        }
        IntStream.range(0, this.names.size()).forEach(index -> byPrefix.put(this.names.get(index), index));
    }

    /** That of the name itself, or else of the first that starts so; negative if there is none. */
    int indexOf(String word) {
        return byPrefix.getOrDefault(word.toLowerCase(Locale.ROOT), -1);
    }

    Optional<String> at(int index) {
        return index >= 0 && index < names.size() ? Optional.of(names.get(index)) : Optional.empty();
    }

    public Optional<String> find(String word) {
        return at(indexOf(word));
    }
}
