package dev.larch.cluster.log;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What can be read of a local log that is not open, and the means to cut it off at its damage. */
public final class LogSurvey {
    private final Path folder;
    private final LogReplay replay;
    private final long syncedPosition;
    private @Nullable String damage;

    /** Receives the readable entries, in order. */
    public interface Visitor {
        Visitor NONE = (_, _, _) -> {};

        void visit(long position, long term, byte[] entry);
    }

    /** Reads the entries after the checkpoint, and changes no file. */
    public LogSurvey(Path folder, long checkpointPosition, long syncedPosition, Visitor visitor) {
        this.folder = folder;
        this.syncedPosition = syncedPosition;
        this.replay = list(folder, checkpointPosition);
        try {
            replay.read(syncedPosition, entry -> visitor.visit(entry.position(), entry.term(), entry.payload()));
        } catch (IOException failure) {
            throw unreadable(folder, failure);
        } catch (LarchException failure) {
            if (!failure.is(ErrorCode.TRANSLOG_CORRUPTED)) {
                throw failure;
            }
            damage = failure.reason();
        }
    }

    /** The position that a checkpoint must have for the log to continue it. It reads only the names of the files. */
    public static long start(Path folder, long syncedPosition) {
        return list(folder, 0).positionBeforeFiles(syncedPosition);
    }

    private static LogReplay list(Path folder, long checkpointPosition) {
        try {
            return new LogReplay(folder, checkpointPosition);
        } catch (IOException failure) {
            throw unreadable(folder, failure);
        }
    }

    static LarchException unreadable(Path folder, IOException failure) {
        return ErrorCode.RECOVERY_FAILED.error("cannot read the log in [" + folder + "]", failure);
    }

    /** Why the log would not open, or null if it would. */
    public @Nullable String damage() {
        return damage;
    }

    /** The last position that the checkpoint and the readable entries reach without a gap. */
    public long position() {
        return replay.position();
    }

    public long term() {
        return replay.term();
    }

    /** How many entries are known to have been synced after that position. There may have been more. */
    public long lostEntries() {
        return Math.max(0, Math.max(syncedPosition, replay.positionBeforeLastFile()) - position());
    }

    /** Makes the log end at that position. The listener is given each file before it is changed. */
    public void cut(Consumer<Path> beforeChange) {
        replay.filesFromEnd().forEach(beforeChange);
        try {
            replay.dropRest();
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot cut the log in [" + folder + "]", failure);
        }
    }
}
