package dev.flexsum.formats.der;

/** The bits of IEEE 2030.5's {@code modesSupported} and {@code modesEnabled} that our controls need, as numbered in 2018. */
enum ControlMode {
    CHARGE(0, "charge mode"),
    DISCHARGE(1, "discharge mode"),
    TARGET_VAR(21, "opModTargetVar"),
    TARGET_W(22, "opModTargetW");

    /** The bits above these are reserved. */
    static final long DEFINED_BITS = (1 << 27) - 1;

    private final int bit;
    private final String word;

    ControlMode(int bit, String word) {
        this.bit = bit;
        this.word = word;
    }

    String word() {
        return word;
    }

    boolean isIn(long modes) {
        return (modes >> bit & 1) == 1;
    }

    String ruledOutBy(String bitmap) {
        return bitmap + " rules out " + word + " (bit " + bit + "), so the device may ignore controls that use it";
    }
}
