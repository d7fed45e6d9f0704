package dev.larch.index.shard.recent;

import dev.larch.index.shard.entry.DocumentVersion;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;
import org.jspecify.annotations.Nullable;

/**
 * The last write to each key. A bulk load leaves hundreds of thousands of them between two reopens, and as objects they
 * would make up most of every collector pause. So once Lucene has a write, only its numbers are kept, in an array.
 * Thread-safe.
 */
public final class WritesByKey {

    private static final int VERSION = 0;
    private static final int SEQ_NO = 1;
    private static final int PRIMARY_TERM = 2;
    private static final int EXPIRY = 3;
    private static final int DELETED = 4;
    private static final int NUMBERS = 5;

    private final BytesRefHash keys = new BytesRefHash();
    private long[] numbers = new long[0];
    private @Nullable SequencedWrite[] whole = new SequencedWrite[0];
    private volatile boolean used;

    /** Returns the slot of the key, for {@link #shrink}. */
    synchronized int put(BytesRef key, SequencedWrite write) {
        int added = keys.add(key);
        int slot = added < 0 ? -added - 1 : added;
        if (slot == whole.length) {
            whole = Arrays.copyOf(whole, Math.max(Byte.SIZE, slot * 2));
            numbers = Arrays.copyOf(numbers, whole.length * NUMBERS);
        }
        whole[slot] = write;
        used = true;
        return slot;
    }

    /** Keeps only the numbers of each write that has nothing else to tell, unless a later one has taken its slot. */
    @SuppressWarnings("ReferenceEquality")
    synchronized void shrink(@Nullable SequencedWrite[] applied, int[] slots) {
        for (int index = 0; index < applied.length; index++) {
            SequencedWrite write = applied[index];
            int slot = slots[index];
            if (write != null && slot >= 0 && write.isOnlyNumbers() && whole[slot] == write) {
                store(slot * NUMBERS, write.numbers());
                whole[slot] = null;
            }
        }
    }

    @Nullable
    SequencedWrite get(BytesRef key) {
        if (!used) {
            return null;
        }
        synchronized (this) {
            int slot = keys.find(key);
            if (slot < 0) {
                return null;
            }
            SequencedWrite write = whole[slot];
            return write != null ? write : new SequencedWrite(load(slot * NUMBERS), null, null, null);
        }
    }

    private void store(int start, DocumentVersion version) {
        numbers[start + VERSION] = version.version();
        numbers[start + SEQ_NO] = version.seqNo();
        numbers[start + PRIMARY_TERM] = version.primaryTerm();
        numbers[start + EXPIRY] = version.expiresAt();
        numbers[start + DELETED] = version.deleted() ? 1 : 0;
    }

    private DocumentVersion load(int start) {
        return new DocumentVersion(
                numbers[start + VERSION],
                numbers[start + SEQ_NO],
                numbers[start + PRIMARY_TERM],
                numbers[start + EXPIRY],
                numbers[start + DELETED] == 1);
    }
}
