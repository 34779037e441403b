package dev.flexsum.formats;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a reader decided or left out, for the caller to see. Nothing is assumed without a note or an error. */
public final class Notes {
    private static final int MOST = 100;

    private static final class Note {
        private final String text;
        private final Set<String> items = new LinkedHashSet<>();
        private boolean itemsLeftOut;

        Note(String text) {
            this.text = text;
        }

        String sentence() {
            return items.isEmpty() ? text : text + ": " + String.join(", ", items) + (itemsLeftOut ? " and more" : "");
        }
    }

    private final Map<String, Note> byTopic = new LinkedHashMap<>();
    private boolean notesLeftOut;

    public void add(String note) {
        addOnce(note, note);
    }

    /** Keeps only the first note on a topic, for what may recur in every row. */
    public void addOnce(String topic, String note) {
        if (byTopic.size() < MOST) {
            byTopic.putIfAbsent(topic, new Note(note));
        }
        notesLeftOut |= !byTopic.containsKey(topic);
    }

    /** Names one more thing to which a note applies. The note lists them after a colon. */
    public void addItem(String note, String item) {
        add(note);
        Note listing = byTopic.get(note);
        if (listing != null && !listing.items.contains(item)) {
            listing.itemsLeftOut = listing.items.size() == MOST;
            if (!listing.itemsLeftOut) {
                listing.items.add(item);
            }
        }
    }

    public List<String> list() {
        List<String> notes = new ArrayList<>();
        byTopic.values().forEach(note -> notes.add(note.sentence()));
        if (notesLeftOut) {
            notes.add("there are more notes than these " + MOST);
        }
        return List.copyOf(notes);
    }
}
