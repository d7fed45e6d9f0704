package dev.larch.node.documents.write;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.TypeMapping;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.documents.GeneratedIds;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.source.SourceLeaves;
import dev.larch.node.documents.routing.DocumentRouting;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexTarget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sorts the writes of one request by shard. It resolves each name once, and creates the indices that are missing. */
final class BulkRouter {
    private final Indices indices;
    private final BulkOptions options;
    private final GeneratedIds ids;
    private final long nowMillis;
    private final Map<String, Destination> destinations = new HashMap<>();
    private final Map<Lookup, LarchException> refusals = new HashMap<>();
    private final Map<ShardId, ShardGroup> groups = new LinkedHashMap<>();

    /** The writes for one shard, and their positions in the request. */
    record ShardGroup(IndexMetadata index, ShardId shard, List<Integer> positions, List<ShardWrites.Item> items) {}

    private record Lookup(String name, boolean creates) {}

    private record Destination(IndexTarget target, Mapping mapping, DocumentRouting routing, ShardGroup[] groups) {}

    BulkRouter(Indices indices, BulkOptions options, GeneratedIds ids, long nowMillis) {
        this.indices = indices;
        this.options = options;
        this.ids = ids;
        this.nowMillis = nowMillis;
    }

    void route(int position, WriteRequest request) {
        if ("".equals(request.id())) {
            throw LarchException.illegalArgument("if _id is specified it must not be empty");
        }
        Destination destination = destination(request);
        String id = request.id() == null ? ids.next(nowMillis) : request.id();
        Mapping mapping = destination.mapping();
        TypeMapping type = mapping.typeOrDefault(mapping.resolveType(request.type()));
        requireEnabled(request, type);
        String routing = destination.target().routing(askedRouting(request, type));
        if (routing == null && type != null && type.routingRequired()) {
            throw destination.routing().routingMissing(request.type(), id);
        }
        ShardGroup group = group(destination, destination.routing().shardNumber(id, routing));
        group.positions().add(position);
        group.items().add(new ShardWrites.Item(request, id, routing));
    }

    private static @Nullable String askedRouting(WriteRequest request, @Nullable TypeMapping type) {
        String routing = request.routing() == null ? request.details().parent() : request.routing();
        String path = type == null ? null : type.routingPath();
        if (routing == null && path != null && request.action().hasSource()) {
            routing = SourceLeaves.firstText(request.source(), path);
        }
        return routing == null || routing.isEmpty() ? null : routing;
    }

    /** A document must not silently lose its parent, or stay when it was meant to expire. */
    private void requireEnabled(WriteRequest request, @Nullable TypeMapping type) {
        WriteDetails details = request.details();
        boolean hasParent = details.parent() != null && request.action().hasSource();
        if (hasParent && (type == null || type.parentType() == null)) {
            throw LarchException.illegalArgument("Can't specify parent if no parent field has been configured");
        }
        if (details.ttlMillis() != null && !options.lenient() && (type == null || !type.ttlEnabled())) {
            throw notEnabled("ttl", request);
        }
        if (details.timestamp() != null && !options.lenient() && (type == null || !type.timestampEnabled())) {
            throw notEnabled("timestamp", request);
        }
    }

    private static LarchException notEnabled(String name, WriteRequest request) {
        return LarchException.illegalArgument(
                "[" + name + "] needs [_" + name + "] to be enabled in the mapping of [" + request.index() + "]");
    }

    /** Two names for one index share its groups, which keeps the order of writes to one document. */
    private ShardGroup group(Destination destination, int number) {
        ShardGroup group = destination.groups()[number];
        if (group == null) {
            group = groups.computeIfAbsent(
                    destination.routing().shard(number),
                    shard -> new ShardGroup(
                            destination.target().metadata(), shard, new ArrayList<>(), new ArrayList<>()));
            destination.groups()[number] = group;
        }
        return group;
    }

    private Destination destination(WriteRequest request) {
        Destination destination = destinations.get(request.index());
        boolean requireAlias = request.details().requireAlias();
        if (destination == null) {
            boolean creates = request.action() != WriteAction.DELETE
                    || request.condition().versionType() != VersionType.INTERNAL;
            try {
                destination = resolve(new Lookup(
                        request.index(),
                        creates && !requireAlias && !options.neverCreated().contains(request.index())));
            } catch (LarchException failure) {
                throw requireAlias && failure.is(ErrorCode.INDEX_NOT_FOUND) ? notAnAlias(request.index()) : failure;
            }
            destinations.put(request.index(), destination);
        }
        if (requireAlias && destination.target().alias() == null) {
            throw notAnAlias(request.index());
        }
        return destination;
    }

    private Destination resolve(Lookup lookup) {
        LarchException refusal = refusals.get(lookup);
        if (refusal != null) {
            throw refusal;
        }
        try {
            IndexTarget target = indices.resolveForWrite(lookup.name(), lookup.creates(), options.indexDefaults());
            IndexMetadata index = target.metadata();
            return new Destination(
                    target,
                    indices.schemaOf(index).mapping(),
                    new DocumentRouting(index),
                    new ShardGroup[index.numberOfShards()]);
        } catch (LarchException failure) {
            refusals.put(lookup, failure);
            throw failure;
        }
    }

    private static LarchException notAnAlias(String name) {
        return ErrorCode.INDEX_NOT_FOUND
                .error("no such index [" + name + "] and [require_alias] request flag is [true] and [" + name
                        + "] is not an alias")
                .withIndex(name, "_na_");
    }

    String concreteName(WriteRequest request) {
        Destination destination = destinations.get(request.index());
        return destination == null
                ? request.index()
                : destination.target().metadata().name();
    }

    Collection<ShardGroup> groups() {
        return groups.values();
    }
}
