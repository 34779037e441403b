package dev.flexsum.formats.opendss.script;

import dev.flexsum.fault.Refusal;

/** How much of something one reading may use up. A short script can ask for any amount of work or memory. */
public final class Allowance {
    private final String excess;
    private long left;

    /** The excess is what the refusal says. */
    public Allowance(long most, String excess) {
        this.left = most;
        this.excess = excess;
    }

    public void spend(long amount) {
        left -= amount;
        if (left < 0) {
            throw Refusal.tooLarge("network-too-large", excess);
        }
    }
}
