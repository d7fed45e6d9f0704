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
import org.jspecify.annotations.Nullable;

/** Explains where shard copies are, and moves them on an operator's orders. */
public final class Allocations {

    private final ClusterService service;
    private final Names names;
    private final NodeCalls calls;
    private final Outages outages;

    /** The state that the commands lead to, whether every node has it, and the verdicts on each command. */
    public record Rerouted(ClusterState state, boolean acknowledged, List<JsonObject> explanations) {}

    /** Names a copy. Of several replicas, one that is unassigned is taken unless a node is given. */
    public record CopyChoice(
            String index,
            int shard,
            boolean primary,
            @Nullable String node) {}

    /**
     * Why a copy is where it is.
     *
     * @param placement the verdicts of the placement rules
     * @param outage why its shard takes no writes; null if it does
     */
    public record Explanation(
            JsonObject placement, @Nullable Outage outage) {}

    /** The disk of one data node. */
    public record NodeDisk(ClusterNode node, DiskUsage usage) {}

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

    /** Null if the shard has no such copy. */
    public @Nullable Explanation explain(CopyChoice choice, boolean includeYes) {
        Outages.Survey survey = outages.survey();
        ClusterState state = survey.state();
        names.guard().require(choice.index(), IndexAccess.MONITOR);
        IndexMetadata index = state.requireIndex(choice.index());
        if (choice.shard() < 0 || choice.shard() >= index.numberOfShards()) {
            throw ErrorCode.SHARD_NOT_FOUND
                    .error("no such shard")
                    .withStatus(404)
                    .withIndex(index.name(), index.uuid())
                    .with("shard", String.valueOf(choice.shard()));
        }
        String nodeId = choice.node() == null
                ? null
                : RerouteCommand.findNode(state, choice.node()).id();
        ShardRouting shard = state.routingOf(index.name()).shard(choice.shard());
        return shard.listedCopies().stream()
                .filter(copy -> copy.primary() == choice.primary() && (nodeId == null || copy.isOn(nodeId)))
                .min(Comparator.comparing(CopyRouting::isAssigned))
                .map(copy -> explain(survey, new Candidate(index, shard, copy), includeYes))
                .orElse(null);
    }

    private Explanation explain(Outages.Survey survey, Candidate candidate, boolean includeYes) {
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
        return new Explanation(explained, outage);
    }

    /** Null if no copy is in need. A shard that takes no writes comes first, even if all its copies are assigned. */
    public @Nullable Explanation explainMostUrgent(boolean includeYes) {
        Outages.Survey survey = outages.survey();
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
        return null;
    }

    /** The disks as they are now, of the data nodes that answer. */
    public List<NodeDisk> disks() {
        ClusterState state = service.state();
        List<String> nodeIds = state.dataNodes().stream().map(ClusterNode::id).toList();
        List<NodeDisk> disks = new ArrayList<>();
        for (NodeAnswer<DiskUsage> answer : calls.onEach(nodeIds, new ReadDisk())) {
            DiskUsage usage = answer.value();
            ClusterNode node = state.nodes().get(answer.nodeId());
            if (usage != null && node != null) {
                disks.add(new NodeDisk(node, usage));
            }
        }
        return disks;
    }

    private record Candidate(IndexMetadata index, ShardRouting shard, CopyRouting copy) {}

    private record ClusterReroute(List<RerouteCommand> commands, boolean retryFailed, boolean explain) {}

    private record HasFiles(ShardId shard) implements Call<Boolean> {}

    private record ReadDisk() implements Call<DiskUsage> {}
}
