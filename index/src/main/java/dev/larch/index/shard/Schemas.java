package dev.larch.index.shard;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.entry.WriteBatch;
import org.jspecify.annotations.Nullable;

/**
 * The two schemas of a shard. The published one comes from the cluster state, and serves searches and new writes. The
 * logged one comes from the shard's own log, so that an entry is applied with the same mapping on every copy and on
 * every replay, whatever the cluster state says by then.
 */
final class Schemas {
    private volatile ShardSchema published;
    private volatile long loggedVersion;
    private JsonObject loggedMappings;
    private @Nullable IndexSchema logged;
    private volatile IndexSchema newest;

    Schemas(ShardSchema published, long loggedVersion, JsonObject loggedMappings) {
        this.published = published;
        this.loggedVersion = loggedVersion;
        this.loggedMappings = loggedMappings;
        this.newest = published.schema();
    }

    ShardSchema published() {
        return published;
    }

    synchronized void publish(ShardSchema schema) {
        published = schema;
        if (schema.mappingVersion() >= loggedVersion) {
            newest = schema.schema();
        }
    }

    /** Knows every field of both schemas. */
    IndexSchema newest() {
        return newest;
    }

    long loggedVersion() {
        return loggedVersion;
    }

    synchronized JsonObject loggedMappings() {
        return loggedMappings;
    }

    /** Takes up the batch's mapping if it is newer, and returns the schema that applies the batch. */
    synchronized IndexSchema advance(WriteBatch batch) {
        JsonObject mappings = batch.mappings();
        if (batch.mappingVersion() > loggedVersion && mappings != null) {
            loggedMappings = mappings;
            loggedVersion = batch.mappingVersion();
            logged = null;
        }
        ShardSchema current = published;
        if (current.mappingVersion() == loggedVersion) {
            logged = current.schema();
        } else if (logged == null) {
            logged = current.schema().updated(current.schema().settings(), loggedMappings);
        }
        if (loggedVersion > current.mappingVersion()) {
            newest = logged;
        }
        return logged;
    }
}
