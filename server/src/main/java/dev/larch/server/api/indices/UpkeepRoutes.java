package dev.larch.server.api.indices;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.text.Versions;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.upkeep.ShardTally;
import dev.larch.node.upkeep.ShardUpkeep;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.Map;
import java.util.TreeMap;

/** Refresh, flush, force merge and upgrade. */
record UpkeepRoutes(Indices indices, ShardUpkeep upkeep) {
    void register(Routes routes) {
        routes.endpoint(Operation.REFRESH, Right.MANAGE, request -> reply(upkeep.refresh(selection(request))))
                .getOrPost("/_refresh", "/{index}/_refresh")
                .params(IndexParams.NAMES);
        routes.endpoint(Operation.FLUSH, Right.MANAGE, this::flush)
                .getOrPost("/_flush", "/{index}/_flush")
                .params(IndexParams.NAMES)
                .params("force", "wait_if_ongoing");
        routes.endpoint(Operation.SYNCED_FLUSH, Right.MANAGE, this::syncedFlush)
                .getOrPost("/_flush/synced", "/{index}/_flush/synced")
                .params(IndexParams.NAMES);
        routes.endpoint(Operation.FORCE_MERGE, Right.MANAGE, this::forceMerge)
                .post("/_forcemerge", "/{index}/_forcemerge")
                .params(IndexParams.NAMES)
                .params("max_num_segments", "only_expunge_deletes", "flush")
                .cancellable();
        routes.endpoint(Operation.UPGRADE, Right.MANAGE, this::upgrade)
                .post("/_upgrade", "/{index}/_upgrade")
                .params(IndexParams.NAMES)
                .params("only_ancient_segments", "wait_for_completion");
        routes.endpoint(Operation.UPGRADE_STATUS, Right.READ, this::upgradeStatus)
                .get("/_upgrade", "/{index}/_upgrade")
                .params(IndexParams.NAMES);
    }

    private static IndexSelection selection(Request request) {
        return IndexParams.selection(request, IndexOptions.STRICT_OPEN);
    }

    private static Reply reply(ShardTally tally) {
        return Reply.of(tally.status(), tally.toJson());
    }

    private Reply flush(Request request) {
        if (request.bool("force", false) && !request.bool("wait_if_ongoing", true)) {
            throw LarchException.validation("wait_if_ongoing must be true for a force flush");
        }
        return reply(upkeep.flush(selection(request)));
    }

    /** A copy catches up from the log, so a plain flush gives all that a synced one is for. */
    private Reply syncedFlush(Request request) {
        RequestScope.warn(
                "Synced flush is deprecated and will be removed in 8.0. Use flush at _/flush or /{index}/_flush instead.");
        JsonObject.Builder byIndex = JsonObject.builder();
        ShardTally sum = ShardTally.NONE;
        for (ResolvedIndex index : indices.resolve(selection(request), IndexAccess.UPKEEP)) {
            ShardTally tally = upkeep.flush(IndexSelection.of(index.name()));
            byIndex.put(index.name(), tally.counts());
            sum = sum.plus(tally);
        }
        return Reply.of(
                sum.isSuccess() ? 200 : 409,
                sum.toJson().toBuilder().putAll(byIndex.build()).build());
    }

    private Reply forceMerge(Request request) {
        int maxSegments = request.integer("max_num_segments", -1);
        boolean onlyExpunge = request.bool("only_expunge_deletes", false);
        boolean flush = request.bool("flush", true);
        if (onlyExpunge && maxSegments != -1) {
            RequestScope.warn(
                    "setting only_expunge_deletes and max_num_segments at the same time is deprecated and will be rejected in a future version");
        }
        request.describe(() -> "Force-merge indices " + request.list("index") + ", maxSegments[" + maxSegments
                + "], onlyExpungeDeletes[" + onlyExpunge + "], flush[" + flush + "]");
        return Reply.ok(upkeep.forceMerge(selection(request), maxSegments, onlyExpunge, flush)
                .toJson());
    }

    private Reply upgrade(Request request) {
        ShardTally tally = upkeep.upgrade(selection(request));
        JsonObject.Builder byIndex = JsonObject.builder();
        sizes(request)
                .forEach((name, size) -> byIndex.put(
                        name,
                        JsonObject.of("upgrade_version", Versions.API)
                                .with("oldest_lucene_segment_version", size.oldestLucene())));
        return Reply.ok(tally.toJson().with("upgraded_indices", byIndex.build()));
    }

    private Reply upgradeStatus(Request request) {
        Map<String, ShardUpkeep.Size> sizes = sizes(request);
        return Reply.ok(out -> {
            writeSize(out.beginObject(), sizes.values().stream().reduce(ShardUpkeep.Size.NONE, ShardUpkeep.Size::plus))
                    .beginObject("indices");
            sizes.forEach((name, size) -> writeSize(out.beginObject(name), size).endObject());
            out.endObject().endObject();
        });
    }

    private Map<String, ShardUpkeep.Size> sizes(Request request) {
        Map<String, ShardUpkeep.Size> sizes = new TreeMap<>();
        indices.resolve(selection(request), IndexAccess.METADATA_READ)
                .forEach(index -> sizes.put(index.name(), upkeep.sizeOf(index.metadata())));
        return sizes;
    }

    private static JsonWriter writeSize(JsonWriter out, ShardUpkeep.Size size) {
        return out.bytesField("size_in_bytes", "size", size.bytes())
                .bytesField("size_to_upgrade_in_bytes", "size_to_upgrade", size.outdatedBytes())
                .bytesField("size_to_upgrade_ancient_in_bytes", "size_to_upgrade_ancient", size.outdatedBytes());
    }
}
