package dev.larch.cluster.raft;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What the other members of a group may rely on this one to remember. Ratis's own files cannot show that they are
 * whole: a log that was cut between two entries looks like a shorter log, and the term, the vote and the voters have no
 * checksum. This record is written only after what it describes is synced, so a crash can leave it behind those files
 * but never ahead of them.
 *
 * @param vote the checksum of the id of the node that got the vote in that term, or {@link #NONE}
 * @param index up to which the log is synced
 * @param voters the checksum of Ratis's file of the voters when the log was last trimmed, or {@link #NONE}
 */
record Promises(long term, int vote, long index, int voters) {
    /** The checksum of nothing. */
    static final int NONE = 0;

    static final Promises NOTHING = new Promises(0, NONE, -1, NONE);

    private static final int FORMAT = 1;

    /** Less than a sector, which a disk writes whole or not at all. */
    private static final int BYTES = 4 * Integer.BYTES + 2 * Long.BYTES;

    static Path file(Path groupFolder) {
        return groupFolder.resolve("promises");
    }

    /** Returns null if there is no such file. */
    static @Nullable Promises read(Path groupFolder) throws IOException {
        Path file = file(groupFolder);
        if (!Files.exists(file)) {
            return null;
        }
        byte[] stored = Files.readAllBytes(file);
        if (stored.length == BYTES) {
            ByteBuffer fields = ByteBuffer.wrap(stored).position(Integer.BYTES);
            Promises promises = new Promises(fields.getLong(), fields.getInt(), fields.getLong(), fields.getInt());
            if (Arrays.equals(promises.toBytes(), stored)) {
                return promises;
            }
        }
        throw new IOException("[" + file.getFileName() + "] fails its checksum");
    }

    byte[] toBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES)
                .putInt(FORMAT)
                .putLong(term)
                .putInt(vote)
                .putLong(index)
                .putInt(voters);
        return bytes.putInt(checksum(bytes.array())).array();
    }

    Promises withVote(long newTerm, String nodeId) {
        return new Promises(newTerm, checksum(nodeId.getBytes(StandardCharsets.UTF_8)), index, voters);
    }

    Promises withIndex(long newIndex) {
        return new Promises(term, vote, newIndex, voters);
    }

    Promises withVoters(byte[] votersFile) {
        return new Promises(term, vote, index, checksum(votersFile));
    }

    private static int checksum(byte[] bytes) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes);
        return (int) checksum.getValue();
    }
}
