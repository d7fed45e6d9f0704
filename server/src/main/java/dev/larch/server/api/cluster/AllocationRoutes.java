package dev.larch.server.api.cluster;

import dev.larch.cluster.placement.DiskUsage;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.admin.Allocations;
import dev.larch.node.admin.Outage;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Explains where a copy of a shard is, or why it is nowhere. */
public record AllocationRoutes(Allocations allocations) {
    private static final Parameter<Boolean> INCLUDE_YES_DECISIONS = Parameter.flag("include_yes_decisions", false);
    private static final Parameter<Boolean> INCLUDE_DISK_INFO = Parameter.flag("include_disk_info", false);

    public void register(Routes routes) {
        routes.endpoint(Operation.EXPLAIN_ALLOCATION, Right.MONITOR, this::explain)
                .getOrPost("/_cluster/allocation/explain")
                .takes(INCLUDE_YES_DECISIONS, INCLUDE_DISK_INFO)
                .body(BodyRule.OPTIONAL);
    }

    private Reply explain(Request request) {
        JsonObject body = request.json();
        boolean includeYes = request.get(INCLUDE_YES_DECISIONS);
        Allocations.Explanation explanation = body.isEmpty()
                ? allocations.explainMostUrgent(includeYes)
                : allocations.explain(parse(body), includeYes);
        if (explanation == null) {
            throw LarchException.illegalArgument(
                    body.isEmpty()
                            ? "unable to find any unassigned shards to explain [ClusterAllocationExplainRequest[useAnyUnassignedShard=true,includeYesDecisions?="
                                    + includeYes + "]"
                            : "unable to find any shards to explain " + body + " in the routing table");
        }
        return Reply.ok(explanation.placement().toBuilder()
                .putIfPresent("unavailable", describe(explanation.outage()))
                .putIfPresent("cluster_info", request.get(INCLUDE_DISK_INFO) ? describe(allocations.disks()) : null)
                .build());
    }

    private static Allocations.CopyChoice parse(JsonObject body) {
        JsonFields fields = body.fields("cluster/allocation/explain");
        String index = fields.string("index");
        Integer shard = fields.integer("shard");
        Boolean primary = fields.bool("primary");
        String currentNode = fields.string("current_node");
        fields.finish();
        if (index == null || shard == null || primary == null) {
            throw LarchException.validation(Stream.of("index", "shard", "primary")
                    .filter(key -> fields.get(key) == null)
                    .map(key -> key + " must be specified")
                    .toArray(String[]::new));
        }
        return new Allocations.CopyChoice(index, shard, primary, currentNode);
    }

    private static @Nullable JsonObject describe(@Nullable Outage outage) {
        return outage == null
                ? null
                : JsonObject.of("cause", Scalars.nameOf(outage.cause())).with("explanation", outage.explanation());
    }

    private static JsonObject describe(List<Allocations.NodeDisk> disks) {
        JsonObject.Builder nodes = JsonObject.builder();
        for (Allocations.NodeDisk disk : disks) {
            JsonObject usage = describe(disk.usage());
            nodes.put(
                    disk.node().id(),
                    JsonObject.of("node_name", disk.node().name())
                            .with("least_available", usage)
                            .with("most_available", usage));
        }
        return JsonObject.of("nodes", nodes.build());
    }

    private static JsonObject describe(DiskUsage usage) {
        double freePercent = Math.round(usage.freePercent() * 10) / 10.0;
        return JsonObject.builder()
                .put("total_bytes", usage.totalBytes())
                .put("used_bytes", usage.totalBytes() - usage.freeBytes())
                .put("free_bytes", usage.freeBytes())
                .put("free_disk_percent", freePercent)
                .put("used_disk_percent", Math.round((100 - freePercent) * 10) / 10.0)
                .build();
    }
}
