package dev.larch.cluster.service;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.StateMachine;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/** The committed cluster state as a state machine. Its checkpoint is one checksummed file. */
public final class StoredState implements StateMachine<StateDiff, ClusterState> {
    /** How much log may build up before a checkpoint replaces it. */
    public static final long CHECKPOINT_BYTES = 256 * 1024;

    private static final int FORMAT = 1;
    private static final int HEADER_BYTES = Integer.BYTES + Long.BYTES;

    private final Path file;
    private volatile Positioned current = new Positioned(ClusterState.EMPTY, 0);
    private volatile long checkpointPosition;

    public StoredState(Path folder) {
        this(folder, true);
    }

    private StoredState(Path folder, boolean fromCheckpoint) {
        file = fileIn(folder);
        if (fromCheckpoint && Files.exists(file)) {
            current = decodeCheckpoint(readCheckpoint());
            checkpointPosition = current.position();
        }
    }

    /** A state that begins without the checkpoint in the folder. */
    public static StoredState ignoringCheckpoint(Path folder) {
        return new StoredState(folder, false);
    }

    public static Path fileIn(Path folder) {
        return folder.resolve("checkpoint");
    }

    /** Whether the constructor failed for a damaged checkpoint, as opposed to one that it may not or cannot read. */
    public static boolean isDamage(LarchException failure) {
        return failure.is(ErrorCode.CORRUPT_INDEX);
    }

    public ClusterState state() {
        return current.state();
    }

    @Override
    public byte[] encode(StateDiff entry) {
        return entry.toBytes();
    }

    @Override
    public StateDiff decode(byte[] bytes) {
        return StateDiff.fromBytes(bytes);
    }

    @Override
    public Supplier<ClusterState> sequence(long position, long term, StateDiff entry) {
        ClusterState before = current.state();
        // A master that was unsure of its last entry may have built on the version before it. That entry is void.
        ClusterState after = entry.version() == before.version() + 1 ? entry.applyTo(before) : before;
        current = new Positioned(after, position);
        return () -> after;
    }

    @Override
    public synchronized long checkpoint() {
        Positioned now = current;
        if (now.position() != checkpointPosition) {
            DurableFiles.replace(file, encodeCheckpoint(now.state(), now.position()));
            checkpointPosition = now.position();
        }
        return checkpointPosition;
    }

    /** The content of a checkpoint that holds the log up to the position. */
    public static byte[] encodeCheckpoint(ClusterState state, long position) {
        byte[] json = StateDiff.whole(state).toBytes();
        ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + json.length + Integer.BYTES);
        bytes.putInt(FORMAT).putLong(position).put(json);
        return bytes.putInt(checksum(bytes.array())).array();
    }

    @Override
    public long checkpointPosition() {
        return checkpointPosition;
    }

    /** The last checkpoint, for {@link #install} on another node. */
    public synchronized byte[] readCheckpoint() {
        try {
            return Files.readAllBytes(file);
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot read the cluster state in [" + file + "]", failure);
        }
    }

    /** Replaces the state. No log may be applying entries meanwhile. */
    public synchronized void install(byte[] checkpoint) {
        Positioned installed = decodeCheckpoint(checkpoint);
        DurableFiles.replace(file, checkpoint);
        current = installed;
        checkpointPosition = installed.position();
    }

    private Positioned decodeCheckpoint(byte[] checkpoint) {
        ByteBuffer bytes = ByteBuffer.wrap(checkpoint);
        int end = checkpoint.length - Integer.BYTES;
        if (end < HEADER_BYTES || bytes.getInt(end) != checksum(checkpoint)) {
            throw ErrorCode.CORRUPT_INDEX.error("the cluster state in [" + file + "] is damaged");
        }
        if (bytes.getInt() != FORMAT) {
            throw ErrorCode.ILLEGAL_STATE.error("the cluster state in [" + file + "] has an unknown format");
        }
        StateDiff whole = StateDiff.fromBytes(Arrays.copyOfRange(checkpoint, HEADER_BYTES, end));
        return new Positioned(whole.applyTo(ClusterState.EMPTY), bytes.getLong());
    }

    private static int checksum(byte[] checkpoint) {
        CRC32C checksum = new CRC32C();
        checksum.update(checkpoint, 0, checkpoint.length - Integer.BYTES);
        return (int) checksum.getValue();
    }

    private record Positioned(ClusterState state, long position) {}
}
