package dev.larch.cluster.machine;

import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import java.util.HashMap;
import java.util.Map;

/** What a shard should hold and answer, as plain maps. */
final class ShardModel {
    private static final long TOMBSTONE_MILLIS = 100;

    private final Map<String, Held> documents = new HashMap<>();
    private final Map<String, Deleted> tombstones = new HashMap<>();
    private long seqNo = -1;

    record Held(String source, long version, long seqNo, long expiresAt) {}

    private record Deleted(long version, long at) {}

    Held get(String id, long now) {
        Held held = documents.get(id);
        return held != null && held.expiresAt() > now ? held : null;
    }

    Map<String, Held> snapshot() {
        return Map.copyOf(documents);
    }

    /** The outcome, the version and the sequence number; a failure has the outcome only. */
    String apply(DocumentWrite write, boolean refusedByLucene, long now) {
        tombstones.values().removeIf(deleted -> deleted.at() <= now - TOMBSTONE_MILLIS);
        Held held = get(write.id(), now);
        Deleted deleted = tombstones.get(write.id());
        long last = held != null ? held.version() : deleted != null ? deleted.version() : 0;
        WriteCondition condition = write.condition();
        boolean external = condition.versionType() == VersionType.EXTERNAL;
        if ((write.kind() == WriteKind.CREATE && held != null)
                || (external && condition.version() <= last)
                || (condition.hasSeqNo() && (held == null || held.seqNo() != condition.ifSeqNo()))) {
            return "FAILED";
        }
        long version = external ? condition.version() : last + 1;
        seqNo++;
        tombstones.remove(write.id());
        if (refusedByLucene) {
            return "FAILED";
        }
        if (write.kind() == WriteKind.DELETE) {
            documents.remove(write.id());
            tombstones.put(write.id(), new Deleted(version, now));
            return (held == null ? "NOT_FOUND " : "DELETED ") + version + " " + seqNo;
        }
        documents.put(
                write.id(),
                new Held(
                        write.source().utf8ToString(),
                        version,
                        seqNo,
                        write.extras().expiresAt()));
        return (held == null ? "CREATED " : "UPDATED ") + version + " " + seqNo;
    }
}
