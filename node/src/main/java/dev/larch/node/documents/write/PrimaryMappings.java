package dev.larch.node.documents.write;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.Shard;
import dev.larch.node.freeze.FrozenShards;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import java.time.Duration;

/** Keeps the mapping of a primary up to what its writes need. Both methods block. */
final class PrimaryMappings {
    private static final Duration WAIT = Duration.ofMillis(100);
    private static final int MAX_WAITS = 300;

    private final ClusterService service;
    private final Names names;
    private final Indices indices;
    private final FrozenShards frozen;

    PrimaryMappings(ClusterService service, Names names, Indices indices, FrozenShards frozen) {
        this.service = service;
        this.names = names;
        this.indices = indices;
        this.frozen = frozen;
    }

    /** Has the cluster state confirm new fields, and waits until the copy has them. */
    void extend(ShardCopy copy, String type, JsonObject update) {
        IndexMetadata index =
                names.state().requireIndex(copy.id().indexName(), copy.id().indexUuid());
        await(copy, indices.putMapping(index, type, update).mappingVersion());
    }

    /** The coordinator may know a mapping that has not reached this node yet. */
    void await(ShardCopy copy, long version) {
        Shard shard = copy.shard();
        for (int round = 0; round < MAX_WAITS && shard.versionedSchema().mappingVersion() < version; round++) {
            // A frozen shard holds its mapping back.
            frozen.awaitThaw(copy);
            service.await(_ -> shard.versionedSchema().mappingVersion() >= version, WAIT);
        }
    }
}
