package dev.larch.index.shard.entry;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.ParsedDocument;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes that are applied in order. Each succeeds or fails alone.
 *
 * @param timeMillis the leader's clock, which decides what has expired and how old a deletion is
 * @param tombstoneMillis how long the version of a deleted document is remembered
 * @param mappingVersion the version of the mapping that accepted the documents
 * @param mappings that mapping, unless the log already holds it or a later one
 * @param parsed the leader's parsed documents by position, which spare it a second parse; they are never logged
 */
public record WriteBatch(
        long timeMillis,
        long tombstoneMillis,
        long mappingVersion,
        @Nullable JsonObject mappings,
        List<DocumentWrite> writes,
        @Nullable List<@Nullable ParsedDocument> parsed)
        implements ShardEntry {}
