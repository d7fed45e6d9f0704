package dev.larch.node.resize;

import dev.larch.cluster.placement.ResizeSource;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Acknowledgement;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.NewIndex;
import dev.larch.node.names.NameTable;
import dev.larch.node.names.Named;
import dev.larch.node.names.Names;
import dev.larch.node.templates.IndexDefinition;
import java.util.List;
import java.util.Set;

/** Makes a new index from the segments of one that takes no more writes: with fewer, more or as many shards. */
public final class Resizes {
    private static final Set<String> NOT_COPIED = Set.of(
            IndexMetadata.NUMBER_OF_SHARDS.key(),
            IndexMetadata.NUMBER_OF_ROUTING_SHARDS.key(),
            IndexMetadata.NUMBER_OF_REPLICAS.key(),
            IndexMetadata.CREATION_DATE.key(),
            "index.auto_expand_replicas");

    private final Names names;
    private final Indices indices;

    /** The three ways to resize. */
    public enum Kind {
        SHRINK,
        SPLIT,
        CLONE
    }

    public Resizes(ClusterService service, Names names, Indices indices, LocalShards localShards) {
        this.names = names;
        this.indices = indices;
        service.register(ResizeIndex.class, this::apply);
        localShards.setFiller(RecoverySource.Kind.LOCAL_SHARDS, new ResizeFiller(service, localShards));
    }

    public Acknowledgement resize(
            Kind kind, String source, NewIndex target, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        String name = names.resolveName(source);
        names.guard().require(name, IndexAccess.METADATA_WRITE);
        names.guard().require(name, IndexAccess.READ);
        IndexKey key = switch (names.table(names.state()).find(name)) {
            case Named.Index index -> IndexKey.of(index.metadata());
            case Named.Alias _ -> throw ClusterState.indexNotFound(name);
            case null -> throw ClusterState.indexNotFound(name);
        };
        return indices.submitAndStart(
                new ResizeIndex(kind, key, target, activeShards), List.of(target.key()), activeShards, timeouts);
    }

    private ClusterState apply(ResizeIndex change, ClusterState state) {
        NewIndex target = change.target();
        if (target.key().existsIn(state)) {
            return state;
        }
        IndexMetadata source = change.source().in(state);
        Settings given = target.definition().settings();
        IndexSettingCatalog.validate(given);
        checkGiven(given, source, change.kind());
        int shards = shardCount(change.kind(), source, given);
        new NameTable(state).checkFreeForIndex(target.key().name());
        checkSource(state, source, change.kind());
        Settings settings = source.settings()
                .filter(key -> !NOT_COPIED.contains(key))
                .updatedWith(given)
                .with(IndexMetadata.NUMBER_OF_SHARDS.key(), shards)
                .with("index.resize.source.name", source.name())
                .with("index.resize.source.uuid", source.uuid());
        IndexMetadata index = indices.creation()
                .define(
                        target.key(),
                        target.providedName(),
                        new IndexDefinition(
                                settings, source.mappings(), target.definition().aliases()));
        // The documents were placed by the source's hash. With one shard, any hash would have placed them there.
        if (source.numberOfShards() > 1 || source.routingPartitionSize() > 1) {
            if (source.routingShards() % shards != 0) {
                throw refused("the number of routing shards [" + source.routingShards()
                        + "] must be a multiple of the target shards [" + shards + "]");
            }
            index = index.withRoutingShards(source.routingShards());
        }
        change.activeShards().checkReachable(index);
        return indices.creation()
                .add(
                        state,
                        index,
                        new ResizeSource(source.name(), source.uuid()).toRecoverySource(),
                        Unassigned.Reason.INDEX_CREATED);
    }

    private static void checkGiven(Settings given, IndexMetadata source, Kind kind) {
        if (given.keys().stream().anyMatch(key -> key.startsWith("index.sort."))) {
            throw LarchException.validation("can't override index sort when resizing an index");
        }
        if (kind == Kind.SPLIT && !IndexMetadata.NUMBER_OF_SHARDS.isSet(given)) {
            throw LarchException.validation("index.number_of_shards is required for split operations");
        }
        if (IndexMetadata.ROUTING_PARTITION_SIZE.isSet(given)) {
            throw LarchException.illegalArgument(
                    "cannot provide a routing partition size value when resizing an index");
        }
        if (IndexMetadata.NUMBER_OF_ROUTING_SHARDS.isSet(given)
                && (kind != Kind.SPLIT || source.numberOfShards() > 1)) {
            throw LarchException.illegalArgument("cannot provide index.number_of_routing_shards on resize");
        }
    }

    private static int shardCount(Kind kind, IndexMetadata source, Settings given) {
        int from = source.numberOfShards();
        int to = kind == Kind.CLONE && !IndexMetadata.NUMBER_OF_SHARDS.isSet(given)
                ? from
                : IndexMetadata.NUMBER_OF_SHARDS.get(given);
        String problem = switch (kind) {
            case CLONE ->
                to == from
                        ? null
                        : "the number of target shards (" + to + ") must be the same as the number of source shards ("
                                + from + ")";
            case SHRINK -> {
                if (from == 1) {
                    yield "can't shrink an index with only one shard";
                }
                if (to >= from) {
                    yield "the number of target shards [" + to + "] must be less that the number of source shards ["
                            + from + "]";
                }
                yield from % to == 0
                        ? null
                        : "the number of source shards [" + from + "] must be a multiple of [" + to + "]";
            }
            case SPLIT -> {
                if (to <= from) {
                    yield "the number of source shards [" + from + "] must be less that the number of target shards ["
                            + to + "]";
                }
                yield to % from == 0
                        ? null
                        : "the number of source shards [" + from + "] must be a factor of [" + to + "]";
            }
        };
        if (problem != null) {
            throw LarchException.illegalArgument(problem);
        }
        return to;
    }

    private static void checkSource(ClusterState state, IndexMetadata source, Kind kind) {
        if (Block.OF_INDEX.stream()
                        .noneMatch(block -> block.forbids(IndexAccess.WRITE) && block.isSetIn(source.settings()))
                && !source.closed()) {
            throw refused(
                    "index " + source.name() + " must be read-only to resize index. use \"index.blocks.write=true\"");
        }
        List<ShardRouting> shards = state.routingOf(source.name()).shards();
        boolean together = state.nodes().keySet().stream()
                .anyMatch(node -> shards.stream()
                        .allMatch(shard -> shard.activeCopies().stream().anyMatch(copy -> copy.isOn(node))));
        if (kind == Kind.SHRINK && !together) {
            throw refused(
                    "index " + source.name() + " must have all shards allocated on the same node to shrink index");
        }
    }

    private static LarchException refused(String reason) {
        return ErrorCode.ILLEGAL_STATE.error(reason).withStatus(400);
    }

    private record ResizeIndex(Kind kind, IndexKey source, NewIndex target, ActiveShardCount activeShards) {}
}
