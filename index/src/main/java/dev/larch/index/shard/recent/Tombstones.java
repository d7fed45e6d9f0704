package dev.larch.index.shard.recent;

import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentVersion;
import java.io.IOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The versions of recently deleted documents, so that a write that arrives late cannot bring one back. They age by the
 * time in the log and are saved with each commit, so every copy remembers the same ones. Not thread-safe.
 */
public final class Tombstones {
    static final int MAX_COUNT = 200_000;

    private final LinkedHashMap<BytesRef, Tombstone> byKey = new LinkedHashMap<>();

    private record Tombstone(long version, long deletedAt) {}

    public void add(BytesRef key, long version, long nowMillis) {
        byKey.putLast(key, new Tombstone(version, nowMillis));
        if (byKey.size() > MAX_COUNT) {
            byKey.pollFirstEntry();
        }
    }

    @Nullable
    public DocumentVersion get(BytesRef key) {
        Tombstone tombstone = byKey.isEmpty() ? null : byKey.get(key);
        return tombstone == null ? null : new DocumentVersion(tombstone.version(), -1, 0, DocumentExtras.NEVER, true);
    }

    public void remove(BytesRef key) {
        byKey.remove(key);
    }

    public void forgetUpTo(long millis) {
        while (!byKey.isEmpty() && byKey.firstEntry().getValue().deletedAt() <= millis) {
            byKey.pollFirstEntry();
        }
    }

    /** Base64 of the key, version and time of each, oldest first; times are differences from the one before. */
    public String encode() throws IOException {
        ByteBuffersDataOutput out = new ByteBuffersDataOutput();
        long previous = 0;
        for (Map.Entry<BytesRef, Tombstone> entry : byKey.entrySet()) {
            BytesRef key = entry.getKey();
            out.writeVInt(key.length);
            out.writeBytes(key.bytes, key.offset, key.length);
            out.writeZLong(entry.getValue().version());
            out.writeZLong(entry.getValue().deletedAt() - previous);
            previous = entry.getValue().deletedAt();
        }
        return Base64.getEncoder().encodeToString(out.toArrayCopy());
    }

    public static Tombstones decode(String encoded) throws IOException {
        Tombstones tombstones = new Tombstones();
        ByteArrayDataInput in = new ByteArrayDataInput(Base64.getDecoder().decode(encoded));
        long deletedAt = 0;
        while (!in.eof()) {
            byte[] key = new byte[in.readVInt()];
            in.readBytes(key, 0, key.length);
            long version = in.readZLong();
            deletedAt += in.readZLong();
            tombstones.add(new BytesRef(key), version, deletedAt);
        }
        return tombstones;
    }
}
