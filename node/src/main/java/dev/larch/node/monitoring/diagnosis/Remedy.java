package dev.larch.node.monitoring.diagnosis;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.settings.Settings;
import dev.larch.node.admin.Outage;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What to do about a problem: advice, and the change that would end it where one can. */
record Remedy(String advice, @Nullable Fix fix) {
    private static final String INDEX_ALLOCATION = "index.routing.allocation.";
    private static final String CLUSTER_ALLOCATION = "cluster.routing.allocation.";

    private static Remedy advise(String advice) {
        return new Remedy(advice, null);
    }

    static Remedy forOutage(Outage.Cause cause) {
        return switch (cause) {
            case NO_MASTER ->
                advise(
                        "Start a majority of the master-eligible nodes, and see that they reach each other and this node."
                                + " Their logs say if one cannot vote.");
            case NO_MAJORITY ->
                advise(
                        "Bring the missing nodes back. If they are lost for good, allocate_stale_primary goes on from one"
                                + " copy, and may lose acknowledged writes.");
            case NO_LEADER ->
                advise("An election takes seconds. If this lasts, see that the voters reach each other; their logs say"
                        + " if one has a damaged log.");
            case PRIMARY_FAILED ->
                new Remedy(
                        "Remove the cause given in the explanation, then try again. Damaged files are kept: restore"
                                + " a snapshot, or stop the node and let [larch check] say what can be saved.",
                        new Fix.RetryFailed());
            case PRIMARY_UNASSIGNED -> advise("The shard's entry under [unassigned] says what keeps it from a node.");
            case PRIMARY_INITIALIZING -> advise("Wait; _cat/recovery shows how far it is.");
        };
    }

    /** For a copy that is unassigned because of a placement rule or outcome. */
    static Remedy forUnassigned(String cause, ClusterState state, IndexMetadata index, int shard) {
        return switch (cause) {
            case "same_shard" ->
                new Remedy(
                        "There are more copies than data nodes. Add a node, or keep fewer replicas.",
                        new Fix.SetReplicas(
                                index.name(), Math.max(0, state.dataNodes().size() - 1)));
            case "enable" -> lift("Allocation is switched off.", state, index, "enable");
            case "filter" ->
                lift("The allocation filters leave no node.", state, index, "include.", "exclude.", "require.");
            case "shards_limit" ->
                lift("Every node has as many shards as it may.", state, index, "total_shards_per_node");
            case "awareness" ->
                lift("No node has the attribute value that the copy needs.", state, index, "awareness.");
            case "disk_threshold" ->
                advise("The disks are above the low watermark. Free space, delete indices or add a node.");
            case "max_retry" ->
                new Remedy(
                        "Opening the copy failed too often. Remove the cause given in the explanation, then try again.",
                        new Fix.RetryFailed());
            case "replica_after_primary_active" -> advise("The replica waits for its primary.");
            case "allocation_delayed" ->
                new Remedy(
                        "The copy waits for its node to return. It can be rebuilt elsewhere at once.",
                        new Fix.EndDelay(index.name()));
            case "no_valid_shard_copy" -> startEmpty(state, index, shard);
            case "no_data_node" -> advise("The cluster has no data node. Start one.");
            case "recovery_source" ->
                advise("The source of the shard cannot be read. Delete the index, and restore or resize it again.");
            default -> advise("The copy will be placed without help.");
        };
    }

    /** Resets the allocation settings with some names, on the index if it has any and otherwise on the cluster. */
    private static Remedy lift(String advice, ClusterState state, IndexMetadata index, String... names) {
        List<String> onIndex = given(index.settings(), INDEX_ALLOCATION, names);
        if (!onIndex.isEmpty()) {
            return new Remedy(advice, new Fix.ResetOnIndex(index.name(), onIndex));
        }
        List<String> onCluster = given(state.settings(), CLUSTER_ALLOCATION, names);
        return onCluster.isEmpty()
                ? advise(advice + " The setting is in the nodes' configuration.")
                : new Remedy(advice, new Fix.ResetOnCluster(onCluster));
    }

    private static List<String> given(Settings settings, String prefix, String... names) {
        return settings.keys().stream()
                .filter(key -> Stream.of(names).anyMatch(name -> key.startsWith(prefix + name)))
                .toList();
    }

    private static Remedy startEmpty(ClusterState state, IndexMetadata index, int shard) {
        String advice = "The nodes with the shard's data are gone. Bring one back or restore a snapshot.";
        if (state.dataNodes().isEmpty()) {
            return advise(advice);
        }
        return new Remedy(
                advice
                        + " The request starts the shard empty and loses its documents, once accept_data_loss is set to true.",
                new Fix.StartEmpty(
                        index.name(), shard, state.dataNodes().getFirst().id()));
    }
}
