package dev.larch.node.admin;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.placement.DiskUsage;
import dev.larch.cluster.placement.Placement;
import dev.larch.cluster.placement.PlacementExplainer;
import dev.larch.cluster.placement.Reroute;
import dev.larch.cluster.placement.RerouteCommand;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.Submitted;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Explains where shard copies are, and moves them on an operator's orders. */
public final class Allocations {

    private final ClusterService service;
    private final Names names;
    private final NodeCalls calls;
    private final Outages outages;

    /** The state that the commands lead to, whether every node has it, and the verdicts on each command. */
    public record Rerouted(ClusterState state, boolean acknowledged, List<JsonObject> explanations) {}

    public Allocations(
            ClusterService service,
            Names names,
            NodeCalls calls,
            Outages outages,
            LocalShards localShards,
            DataFolder data) {
        this.service = service;
        this.names = names;
        this.calls = calls;
        this.outages = outages;
        service.register(
                ClusterReroute.class, (change, state) -> run(change, state).state());
        calls.register(HasFiles.class, Pool.VIRTUAL, call -> localShards.hasFiles(call.shard()));
        calls.register(ReadDisk.class, Pool.VIRTUAL, _ -> data.diskUsage());
    }

    public Rerouted reroute(
            List<RerouteCommand> commands,
            boolean retryFailed,
            boolean explain,
            boolean dryRun,
            ChangeTimeouts timeouts) {
        service.awaitMaster(timeouts.master());
        ClusterReroute change = new ClusterReroute(commands, retryFailed, explain);
        ClusterState state = service.state();
        Reroute.Result preview = run(change, state);
        commands.stream()
                .filter(command -> command.kind() == RerouteCommand.Kind.ALLOCATE_STALE_PRIMARY)
                .forEach(command -> requireFiles(command, state));
        if (dryRun) {
            return new Rerouted(
                    Placement.reroute(preview.state(), service.placementInputs()), true, preview.explanations());
        }
        Submitted submitted = service.submitAcknowledged(change, timeouts.master(), timeouts.acknowledge());
        return new Rerouted(submitted.state(), submitted.acknowledged(), preview.explanations());
    }

    private Reroute.Result run(ClusterReroute change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        return Reroute.run(state, service.placementInputs(), change.commands(), change.retryFailed(), change.explain());
    }

    /** Otherwise a mistaken node would bring the shard back empty. */
    private void requireFiles(RerouteCommand command, ClusterState state) {
        IndexMetadata index = state.requireIndex(command.index());
        ClusterNode node = RerouteCommand.findNode(state, command.node());
        if (!calls.on(node.id(), new HasFiles(new ShardId(index.name(), index.uuid(), command.shard())))) {
            throw LarchException.illegalArgument("No data for shard [" + command.shard() + "] of index [" + index.name()
                    + "] found on node [" + command.node() + "]");
        }
    }

    /** Explains the copy that the request names or, if it names none, the one that is most in need. */
    public JsonObject explain(JsonObject request, boolean includeYes) {
        JsonFields fields = request.fields("cluster/allocation/explain");
        String name = fields.string("index");
        Integer number = fields.integer("shard");
        Boolean primary = fields.bool("primary");
        String currentNode = fields.string("current_node");
        fields.finish();
        Outages.Survey survey = outages.survey();
        ClusterState state = survey.state();
        if (request.isEmpty()) {
            return explainMostUrgent(survey, includeYes);
        }
        if (name == null || number == null || primary == null) {
            throw LarchException.validation(Stream.of("index", "shard", "primary")
                    .filter(key -> fields.get(key) == null)
                    .map(key -> key + " must be specified")
                    .toArray(String[]::new));
        }
        names.guard().require(name, IndexAccess.MONITOR);
        IndexMetadata index = state.requireIndex(name);
        if (number < 0 || number >= index.numberOfShards()) {
            throw ErrorCode.SHARD_NOT_FOUND
                    .error("no such shard")
                    .withStatus(404)
                    .withIndex(name, index.uuid())
                    .with("shard", String.valueOf(number));
        }
        String nodeId = currentNode == null
                ? null
                : RerouteCommand.findNode(state, currentNode).id();
        ShardRouting shard = state.routingOf(name).shard(number);
        CopyRouting copy = shard.listedCopies().stream()
                .filter(each -> each.primary() == primary && (nodeId == null || each.isOn(nodeId)))
                .min(Comparator.comparing(CopyRouting::isAssigned))
                .orElseThrow(() -> LarchException.illegalArgument(
                        "unable to find any shards to explain " + request + " in the routing table"));
        return explain(survey, new Candidate(index, shard, copy), includeYes);
    }

    private JsonObject explain(Outages.Survey survey, Candidate candidate, boolean includeYes) {
        JsonObject explained = PlacementExplainer.explain(
                survey.state(),
                service.placementInputs(),
                candidate.index(),
                candidate.shard(),
                candidate.copy(),
                includeYes);
        Outage outage = survey.ofCluster() == null
                ? survey.of(candidate.index().name(), candidate.shard())
                : survey.ofCluster();
        return outage == null ? explained : explained.with("unavailable", outage.toJson());
    }

    /** A shard that takes no writes comes first, even if all its copies are assigned. */
    private JsonObject explainMostUrgent(Outages.Survey survey, boolean includeYes) {
        List<Candidate> candidates = new ArrayList<>();
        for (IndexMetadata index : survey.state().indices().values()) {
            if (names.guard().permits(index.name(), IndexAccess.MONITOR)) {
                for (ShardRouting shard : survey.state().routingOf(index.name()).shards()) {
                    shard.listedCopies().forEach(copy -> candidates.add(new Candidate(index, shard, copy)));
                }
            }
        }
        Predicate<Candidate> unassigned = candidate -> !candidate.copy().isAssigned();
        Predicate<Candidate> primary = candidate -> candidate.copy().primary();
        Predicate<Candidate> unavailable =
                candidate -> survey.of(candidate.index().name(), candidate.shard()) != null;
        for (Predicate<Candidate> urgent :
                List.of(unassigned.and(primary), unassigned.and(unavailable), unavailable, unassigned)) {
            Optional<Candidate> found = candidates.stream().filter(urgent).findFirst();
            if (found.isPresent()) {
                return explain(survey, found.get(), includeYes);
            }
        }
        Outage ofCluster = survey.ofCluster();
        if (ofCluster != null) {
            throw ErrorCode.MASTER_NOT_DISCOVERED.error(ofCluster.explanation());
        }
        throw LarchException.illegalArgument(
                "unable to find any unassigned shards to explain [ClusterAllocationExplainRequest[useAnyUnassignedShard=true,includeYesDecisions?="
                        + includeYes + "]");
    }

    /** The disk of each data node as it is now. */
    public JsonObject diskInfo() {
        ClusterState state = service.state();
        JsonObject.Builder nodes = JsonObject.builder();
        for (NodeAnswer<DiskUsage> answer :
                calls.onEach(state.dataNodes().stream().map(ClusterNode::id).toList(), new ReadDisk())) {
            DiskUsage usage = answer.value();
            ClusterNode node = state.nodes().get(answer.nodeId());
            if (usage != null && node != null) {
                double freePercent = Math.round(usage.freePercent() * 10) / 10.0;
                JsonObject disk = JsonObject.builder()
                        .put("total_bytes", usage.totalBytes())
                        .put("used_bytes", usage.totalBytes() - usage.freeBytes())
                        .put("free_bytes", usage.freeBytes())
                        .put("free_disk_percent", freePercent)
                        .put("used_disk_percent", Math.round((100 - freePercent) * 10) / 10.0)
                        .build();
                nodes.put(
                        node.id(),
                        JsonObject.of("node_name", node.name())
                                .with("least_available", disk)
                                .with("most_available", disk));
            }
        }
        return JsonObject.of("nodes", nodes.build());
    }

    private record Candidate(IndexMetadata index, ShardRouting shard, CopyRouting copy) {}

    private record ClusterReroute(List<RerouteCommand> commands, boolean retryFailed, boolean explain) {}

    private record HasFiles(ShardId shard) implements Call<Boolean> {}

    private record ReadDisk() implements Call<DiskUsage> {}
}
