package dev.flexsum.web.guard;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.ByteArrayInputStream;
import java.util.ArrayDeque;
import java.util.Queue;

/** A body in memory, in parts. Each part is let go once it has been read. */
final class HeldBody extends ServletInputStream {
    private final Queue<ByteArrayInputStream> parts = new ArrayDeque<>();
    private long length;

    void add(byte[] part) {
        parts.add(new ByteArrayInputStream(part));
        length += part.length;
    }

    long length() {
        return length;
    }

    @Override
    public int read() {
        return isFinished() ? -1 : parts.element().read();
    }

    @Override
    public int read(byte[] into, int offset, int most) {
        if (most == 0) {
            return 0;
        }
        return isFinished() ? -1 : parts.element().read(into, offset, most);
    }

    @Override
    public boolean isFinished() {
        while (!parts.isEmpty() && parts.element().available() == 0) {
            parts.remove();
        }
        return parts.isEmpty();
    }

    @Override
    public boolean isReady() {
        return true;
    }

    @Override
    public void setReadListener(ReadListener listener) {
        throw new IllegalStateException("the body has been read already, so there is nothing to wait for");
    }
}
