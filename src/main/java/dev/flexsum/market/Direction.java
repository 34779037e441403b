package dev.flexsum.market;

/** Which way a fleet is called to move. */
public enum Direction {
    /** It draws less from the grid. */
    UP(-1),
    DOWN(1);

    private final int sign;

    Direction(int sign) {
        this.sign = sign;
    }

    /** That of the change in the power drawn. */
    public int sign() {
        return sign;
    }

    /** The one of two things that belongs to it. */
    public <T> T pick(T up, T down) {
        return this == UP ? up : down;
    }
}
