package dev.larch.index.shard.definition;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.commit.CommitData;
import dev.larch.index.shard.entry.FreezeWrites;
import dev.larch.index.shard.entry.SwitchMapping;
import org.jspecify.annotations.Nullable;

/**
 * The two schemas of a shard. The announced one comes from the cluster state, and serves new writes. The logged one
 * comes from the shard's own log, so that an entry is applied with the same mapping on every copy and on every replay,
 * whatever the cluster state says by then. Around a migration the two describe different Lucene fields, and the logged
 * one, which always fits the index, serves for everything.
 */
public final class Schemas {
    private ShardSchema announced;
    private volatile long loggedVersion;
    private JsonObject loggedMappings;
    private volatile @Nullable IndexSchema logged;
    private @Nullable ShardSchema frozen;
    private volatile ShardSchema published;
    private volatile Era era;

    /** The time between two migrations, in which a mapping only gains fields. A reader belongs to one. */
    public static final class Era {
        private final long migratedAt;
        private volatile IndexSchema newest;

        private Era(long migratedAt, IndexSchema newest) {
            this.migratedAt = migratedAt;
            this.newest = newest;
        }

        /** The mapping version that began it; 0 for the first. */
        public long migratedAt() {
            return migratedAt;
        }

        public IndexSchema newest() {
            return newest;
        }
    }

    public Schemas(ShardSchema announced, CommitData commit) {
        this.announced = announced;
        this.published = announced;
        this.loggedVersion = commit.mappingVersion();
        this.loggedMappings = commit.mappings();
        this.era = new Era(commit.migration().migratedAt(), announced.schema());
        if (commit.migration().frozen()) {
            frozen = ShardSchema.of(logged(), loggedVersion);
        }
        recompute();
    }

    /** What new writes are parsed with. */
    public ShardSchema published() {
        return published;
    }

    public synchronized void announce(ShardSchema schema) {
        announced = schema;
        recompute();
    }

    private void recompute() {
        if (frozen != null) {
            published = frozen;
        } else {
            boolean behind = announced.mappingVersion() < era.migratedAt;
            published = behind ? ShardSchema.of(logged(), loggedVersion) : announced;
        }
        era.newest = loggedVersion > published.mappingVersion() ? logged() : published.schema();
    }

    public Era era() {
        return era;
    }

    /** Knows every field that the index may hold. */
    public IndexSchema newest() {
        return era.newest;
    }

    /** The schema of the entries that are being applied. */
    public IndexSchema applying() {
        IndexSchema schema = logged;
        return schema == null ? newest() : schema;
    }

    public long loggedVersion() {
        return loggedVersion;
    }

    public synchronized JsonObject loggedMappings() {
        return loggedMappings;
    }

    private IndexSchema logged() {
        IndexSchema schema = logged;
        if (announced.mappingVersion() == loggedVersion) {
            schema = announced.schema();
        } else if (schema == null) {
            schema = announced.schema().updated(published.schema().settings(), loggedMappings);
        }
        logged = schema;
        return schema;
    }

    /** Takes up a mapping from the log if it is newer, and returns the schema that applies the entry. */
    public synchronized IndexSchema advance(long mappingVersion, @Nullable JsonObject mappings) {
        if (mappingVersion > loggedVersion && mappings != null) {
            loggedMappings = mappings;
            loggedVersion = mappingVersion;
            logged = null;
            var _ = logged();
            recompute();
        }
        return logged();
    }

    public synchronized void freeze(FreezeWrites entry) {
        frozen = ShardSchema.of(advance(entry.mappingVersion(), entry.mappings()), loggedVersion);
        recompute();
    }

    /** Readers opened from now on have the new schema. Writers go on seeing the old until {@link #thaw}. */
    public synchronized void beginEra(SwitchMapping entry) {
        loggedVersion = entry.mappingVersion();
        loggedMappings = entry.mappings();
        logged = announced
                .schema()
                .updated(entry.plan().applyTo(announced.schema().settings()), loggedMappings);
        era = new Era(loggedVersion, logged());
    }

    public synchronized void thaw() {
        frozen = null;
        published = ShardSchema.of(logged(), loggedVersion);
        recompute();
    }
}
