package dev.larch.cluster.log;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Objects;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A small file, away from a log, that says how far the log was synced. It is overwritten after each sync and is never
 * synced itself. So it is exact after a crash of the process. After a power cut it may be old or gone, but never says
 * too much. Any thread may use it.
 */
public final class SyncedMark {
    private static final Logger LOG = LoggerFactory.getLogger(SyncedMark.class);
    private static final int FORMAT = 1;
    private static final int CHECKED_BYTES = Integer.BYTES + 2 * Long.BYTES + 1;

    private final Path file;
    private volatile Reach reach;
    private @Nullable FileChannel channel;
    private boolean failing;

    /** The log will have to reach as far as given. Nothing is written yet. */
    public SyncedMark(Path file, Reach expected) {
        this.file = file;
        this.reach = expected;
    }

    /** Returns null if the file is missing or unreadable. */
    public static @Nullable Reach read(Path file) {
        try {
            return Files.exists(file) ? decode(Files.readAllBytes(file)) : null;
        } catch (IOException failure) {
            LOG.warn("Cannot read [{}]: {}", file, failure.toString());
            return null;
        }
    }

    private static @Nullable Reach decode(byte[] content) {
        ByteBuffer bytes = ByteBuffer.wrap(content);
        if (content.length != CHECKED_BYTES + Integer.BYTES
                || bytes.getInt(CHECKED_BYTES) != checksum(content)
                || bytes.getInt() != FORMAT) {
            return null;
        }
        return new Reach(bytes.getLong(), bytes.getLong(), bytes.get() != 0);
    }

    /** The content of a mark's file. */
    public static byte[] encode(Reach reach) {
        ByteBuffer bytes = ByteBuffer.allocate(CHECKED_BYTES + Integer.BYTES);
        bytes.putInt(FORMAT).putLong(reach.generation()).putLong(reach.position());
        bytes.put((byte) (reach.checkpointed() ? 1 : 0));
        return bytes.putInt(checksum(bytes.array())).array();
    }

    private static int checksum(byte[] content) {
        return RecordHeader.checksum(Arrays.copyOf(content, CHECKED_BYTES));
    }

    public Reach reach() {
        return reach;
    }

    /** Notes where a log ends that has just been opened. */
    synchronized void opened(long position) {
        reach = reach.withPosition(position);
        if (!reach.isNothing() && !reach.equals(read(file))) {
            advance(position);
            release();
        }
    }

    /** The entries up to the position must be on disk. A failure only leaves the mark behind, so it fails no write. */
    synchronized void advance(long position) {
        reach = reach.withPosition(position);
        try {
            ByteBuffer bytes = ByteBuffer.wrap(encode(reach));
            while (bytes.hasRemaining()) {
                open().write(bytes, bytes.position());
            }
            failing = false;
        } catch (IOException failure) {
            release();
            if (!failing) {
                LOG.warn("Cannot note in [{}] how far a log is synced: {}", file, failure.toString());
            }
            failing = true;
        }
    }

    private FileChannel open() throws IOException {
        if (channel == null) {
            Path folder = Objects.requireNonNull(file.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            channel.truncate(CHECKED_BYTES + Integer.BYTES);
        }
        return channel;
    }

    /** Closes the file until it is next written. */
    synchronized void release() {
        IOUtils.closeWhileHandlingException(channel);
        channel = null;
    }
}
