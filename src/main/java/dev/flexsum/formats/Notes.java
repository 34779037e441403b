package dev.flexsum.formats;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a reader decided or left out, for the caller to see. Nothing is assumed without a note or an error. */
public final class Notes {
    private static final int MOST = 100;

    private final Map<String, String> byTopic = new LinkedHashMap<>();

    public void add(String note) {
        addOnce(note, note);
    }

    /** Keeps only the first note on a topic, for what may recur in every row. */
    public void addOnce(String topic, String note) {
        if (byTopic.size() < MOST) {
            byTopic.putIfAbsent(topic, note);
        }
    }

    public List<String> list() {
        return List.copyOf(byTopic.values());
    }
}
