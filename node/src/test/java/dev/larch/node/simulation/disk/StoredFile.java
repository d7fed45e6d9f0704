package dev.larch.node.simulation.disk;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The content of a file. */
final class StoredFile extends Inode<StoredFile.Change> {
    private static final int SECTOR = 512;

    private final Content durable = new Content();
    private Content visible = new Content();

    sealed interface Change {}

    record Write(int offset, byte[] bytes) implements Change {}

    record Truncation(int size) implements Change {}

    private static final class Content {
        private byte[] bytes = {};
        private int size;

        void apply(Change change) {
            switch (change) {
                case Write(int offset, byte[] written) -> {
                    resize(Math.max(size, offset + written.length));
                    System.arraycopy(written, 0, bytes, offset, written.length);
                }
                case Truncation(int limit) -> resize(Math.min(size, limit));
            }
        }

        void resize(int newSize) {
            if (newSize > bytes.length) {
                bytes = Arrays.copyOf(bytes, Math.max(newSize, 2 * bytes.length));
            } else if (newSize < size) {
                Arrays.fill(bytes, newSize, size, (byte) 0);
            }
            size = newSize;
        }
    }

    int size() {
        return visible.size;
    }

    /** Returns the number of bytes, or -1 at the end. */
    int read(long offset, ByteBuffer target) {
        if (offset >= visible.size) {
            return -1;
        }
        int count = (int) Math.min(target.remaining(), visible.size - offset);
        target.put(visible.bytes, (int) offset, count);
        return count;
    }

    void change(Change change) {
        visible.apply(change);
        changed(change);
    }

    @Override
    void persist(Change change) {
        durable.apply(change);
    }

    /** Sectors are overwritten whole. New bytes may end anywhere, and the file may have grown without them. */
    @Override
    void persistTorn(Change change, RandomGenerator random) {
        if (change instanceof Write(int offset, byte[] bytes) && bytes.length > 0) {
            int end = offset + random.nextInt(bytes.length);
            if (end < durable.size) {
                end = Math.max(offset, end - end % SECTOR);
            }
            durable.apply(new Write(offset, Arrays.copyOf(bytes, end - offset)));
            if (random.nextBoolean()) {
                durable.resize(Math.max(durable.size, offset + bytes.length));
            }
        }
    }

    @Override
    void reload() {
        visible = new Content();
        visible.apply(new Write(0, Arrays.copyOf(durable.bytes, durable.size)));
    }
}
