package dev.larch.server.api.indices;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.text.Versions;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.upkeep.ShardTally;
import dev.larch.node.upkeep.ShardUpkeep;
import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.Map;
import java.util.TreeMap;

/** Refresh, flush, force merge and upgrade. */
public record UpkeepRoutes(Names names, ShardUpkeep upkeep) {
    private static final Parameter<Integer> MAX_NUM_SEGMENTS = Parameter.integer("max_num_segments", -1);
    private static final Parameter<Boolean> ONLY_EXPUNGE_DELETES = Parameter.flag("only_expunge_deletes", false);
    private static final Parameter<Boolean> FLUSH = Parameter.flag("flush", true);
    private static final InertParameter FORCE = Parameter.flag("force")
            .inert("A flush commits all that is new, and a shard with nothing new has nothing to commit.");
    private static final InertParameter WAIT_IF_ONGOING =
            Parameter.flag("wait_if_ongoing").inert("A flush always waits for one that is under way.");
    private static final InertParameter ONLY_ANCIENT_SEGMENTS =
            InertParameter.of("only_ancient_segments", "Every shard with a segment of an older Lucene is rewritten.");
    private static final InertParameter WAIT_FOR_COMPLETION =
            InertParameter.of("wait_for_completion", "The reply always comes when the upgrade has ended.");

    public void register(Routes routes) {
        routes.endpoint(Operation.REFRESH, Right.MANAGE, request -> reply(upkeep.refresh(selection(request))))
                .getOrPost("/_refresh", "/{index}/_refresh")
                .takes(IndexParameters.STRICT_OPEN);
        routes.endpoint(Operation.FLUSH, Right.MANAGE, this::flush)
                .getOrPost("/_flush", "/{index}/_flush")
                .takes(IndexParameters.STRICT_OPEN, FORCE, WAIT_IF_ONGOING);
        routes.endpoint(Operation.SYNCED_FLUSH, Right.MANAGE, this::syncedFlush)
                .getOrPost("/_flush/synced", "/{index}/_flush/synced")
                .takes(IndexParameters.STRICT_OPEN);
        routes.endpoint(Operation.FORCE_MERGE, Right.MANAGE, this::forceMerge)
                .post("/_forcemerge", "/{index}/_forcemerge")
                .takes(IndexParameters.STRICT_OPEN, MAX_NUM_SEGMENTS, ONLY_EXPUNGE_DELETES, FLUSH)
                .cancellable();
        routes.endpoint(Operation.UPGRADE, Right.MANAGE, this::upgrade)
                .post("/_upgrade", "/{index}/_upgrade")
                .takes(IndexParameters.STRICT_OPEN, ONLY_ANCIENT_SEGMENTS, WAIT_FOR_COMPLETION);
        routes.endpoint(Operation.UPGRADE_STATUS, Right.READ, this::upgradeStatus)
                .get("/_upgrade", "/{index}/_upgrade")
                .takes(IndexParameters.STRICT_OPEN);
    }

    private static IndexSelection selection(Request request) {
        return request.get(IndexParameters.STRICT_OPEN);
    }

    private static Reply reply(ShardTally tally) {
        return Reply.of(tally.status(), tally.toJson());
    }

    private Reply flush(Request request) {
        if (request.has(FORCE, true) && request.has(WAIT_IF_ONGOING, false)) {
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
        for (ResolvedIndex index : names.resolve(selection(request), IndexAccess.UPKEEP)) {
            ShardTally tally = upkeep.flush(IndexSelection.of(index.name()));
            byIndex.put(index.name(), tally.counts());
            sum = sum.plus(tally);
        }
        return Reply.of(
                sum.isSuccess() ? 200 : 409,
                sum.toJson().toBuilder().putAll(byIndex.build()).build());
    }

    private Reply forceMerge(Request request) {
        int maxSegments = request.get(MAX_NUM_SEGMENTS);
        boolean onlyExpunge = request.get(ONLY_EXPUNGE_DELETES);
        boolean flush = request.get(FLUSH);
        if (onlyExpunge && maxSegments != -1) {
            RequestScope.warn(
                    "setting only_expunge_deletes and max_num_segments at the same time is deprecated and will be rejected in a future version");
        }
        request.describe(() -> "Force-merge indices " + request.get(PathParameters.INDICES) + ", maxSegments["
                + maxSegments + "], onlyExpungeDeletes[" + onlyExpunge + "], flush[" + flush + "]");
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
        names.resolve(selection(request), IndexAccess.METADATA_READ)
                .forEach(index -> sizes.put(index.name(), upkeep.sizeOf(index.metadata())));
        return sizes;
    }

    private static JsonWriter writeSize(JsonWriter out, ShardUpkeep.Size size) {
        return out.bytesField("size_in_bytes", "size", size.bytes())
                .bytesField("size_to_upgrade_in_bytes", "size_to_upgrade", size.outdatedBytes())
                .bytesField("size_to_upgrade_ancient_in_bytes", "size_to_upgrade_ancient", size.outdatedBytes());
    }
}
