package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Carries out an operator's commands, within the rules. Ordinary placement runs afterwards. */
public final class Reroute {
    private final Layout layout;

    private Reroute(Layout layout) {
        this.layout = layout;
    }

    /** The state after the commands, and the verdicts on each. */
    public record Result(ClusterState state, List<JsonObject> explanations) {}

    /** With {@code explain}, a command that is refused is reported and skipped. Otherwise it fails them all. */
    public static Result run(
            ClusterState state,
            PlacementInputs inputs,
            List<RerouteCommand> commands,
            boolean retryFailed,
            boolean explain) {
        Reroute reroute = new Reroute(new Layout(state, inputs));
        if (retryFailed) {
            reroute.layout.update((_, shard) -> withoutFailures(shard));
        }
        List<JsonObject> explanations = new ArrayList<>();
        for (RerouteCommand command : commands) {
            String name = Scalars.nameOf(command.kind());
            List<Verdict> verdicts = reroute.execute(command);
            if (!explain && Verdict.worst(verdicts) == Verdict.Answer.NO) {
                String reasons = verdicts.stream()
                        .filter(verdict -> verdict.answer() == Verdict.Answer.NO)
                        .map(Verdict::reason)
                        .collect(Collectors.joining("; "));
                throw LarchException.illegalArgument(
                        "[" + name + "] of " + command.label() + " is not allowed, reason: " + reasons);
            }
            explanations.add(JsonObject.builder()
                    .put("command", name)
                    .put("parameters", command.parameters())
                    .put("decisions", verdicts.stream().map(Verdict::toJson).toList())
                    .build());
        }
        return new Result(reroute.layout.toState(), explanations);
    }

    private static ShardRouting withoutFailures(ShardRouting shard) {
        return shard.withCopies(shard.copies().stream()
                .map(copy -> copy.isAssigned() || copy.unassigned() == null
                        ? copy
                        : CopyRouting.unassigned(
                                copy.primary(), copy.unassigned().withoutFailures()))
                .toList());
    }

    private List<Verdict> execute(RerouteCommand command) {
        ClusterNode node = RerouteCommand.findNode(layout.state(), command.node());
        IndexMetadata index = layout.state().index(command.index());
        if (index == null || command.shard() < 0 || command.shard() >= index.numberOfShards()) {
            return verdict(command, Verdict.Answer.NO, "there is no shard " + command.label());
        }
        if (!node.holdsData()) {
            return verdict(command, Verdict.Answer.NO, "[" + node.name() + "] is not a data node");
        }
        ShardRouting shard = layout.shard(index, command.shard());
        return switch (command.kind()) {
            case MOVE -> move(command, index, shard, node);
            case CANCEL -> cancel(command, index, shard, node);
            case ALLOCATE_REPLICA -> allocateReplica(command, index, shard, node);
            case ALLOCATE_STALE_PRIMARY, ALLOCATE_EMPTY_PRIMARY -> forcePrimary(command, index, shard, node);
        };
    }

    private List<Verdict> move(RerouteCommand command, IndexMetadata index, ShardRouting shard, ClusterNode from) {
        ClusterNode to = RerouteCommand.findNode(layout.state(), Objects.requireNonNull(command.toNode()));
        CopyRouting copy = shard.copyOn(from.id());
        if (copy == null) {
            return verdict(command, Verdict.Answer.NO, "failed to find it on node [" + from.name() + "]");
        }
        if (copy.state() != CopyState.STARTED) {
            return verdict(command, Verdict.Answer.NO, "the copy is not started (state = " + copy.state() + ")");
        }
        if (!to.holdsData()) {
            return verdict(command, Verdict.Answer.NO, "[" + to.name() + "] is not a data node");
        }
        Subject subject = new Subject(index, shard, copy);
        List<Verdict> verdicts = Rules.onPlacing(subject, to, layout);
        if (Verdict.worst(verdicts) != Verdict.Answer.NO) {
            layout.move(subject, to);
        }
        return verdicts;
    }

    private List<Verdict> cancel(RerouteCommand command, IndexMetadata index, ShardRouting shard, ClusterNode node) {
        CopyRouting copy = shard.copyOn(node.id());
        if (copy == null) {
            return verdict(command, Verdict.Answer.NO, "failed to find it on node [" + node.name() + "]");
        }
        if (copy.primary() && !command.confirmed()) {
            return verdict(
                    command,
                    Verdict.Answer.NO,
                    "the copy on node [" + node.name() + "] is the primary; set allow_primary to cancel it");
        }
        Unassigned why =
                new Unassigned(Unassigned.Reason.REROUTE_CANCELLED, layout.nowMillis(), null, 0, node.id(), false);
        layout.put(index, ShardEvents.unassign(shard, copy, why));
        return verdict(command, Verdict.Answer.YES, "the copy on node [" + node.name() + "] can be cancelled");
    }

    private List<Verdict> allocateReplica(
            RerouteCommand command, IndexMetadata index, ShardRouting shard, ClusterNode node) {
        CopyRouting copy = shard.copies().stream()
                .filter(each -> !each.primary() && !each.isAssigned())
                .findFirst()
                .orElse(null);
        if (copy == null) {
            return verdict(
                    command,
                    Verdict.Answer.NO,
                    "all copies of " + command.label()
                            + " are already assigned. Use the move allocation command instead");
        }
        Subject subject = new Subject(index, shard, copy);
        List<Verdict> verdicts = Rules.onPlacing(subject, node, layout);
        if (Verdict.worst(verdicts) != Verdict.Answer.NO) {
            layout.assign(subject, node);
        }
        return verdicts;
    }

    private List<Verdict> forcePrimary(
            RerouteCommand command, IndexMetadata index, ShardRouting shard, ClusterNode node) {
        boolean empty = command.kind() == RerouteCommand.Kind.ALLOCATE_EMPTY_PRIMARY;
        // Voters that are present may still be unable to vote, and then their primary never starts.
        boolean canStart = shard.primary().isAssigned() && shard.group() == null;
        if ((shard.primary().isActive() || canStart)
                && shard.hasMajority(layout.state().nodes().keySet())) {
            return verdict(command, Verdict.Answer.NO, "primary " + command.label() + " is already assigned");
        }
        if (!empty && shard.source().isNew()) {
            return verdict(command, Verdict.Answer.NO, "the shard has never started, so no node has a copy of it");
        }
        if (!command.confirmed() && shard.source().kind() != RecoverySource.Kind.EMPTY_STORE) {
            return verdict(
                    command,
                    Verdict.Answer.NO,
                    "forcing a primary for " + command.label()
                            + " can result in data loss. Please confirm by setting the accept_data_loss parameter to true");
        }
        Unassigned.Reason reason = empty ? Unassigned.Reason.FORCED_EMPTY_PRIMARY : Unassigned.Reason.MANUAL_ALLOCATION;
        ShardRouting fresh = shard.startedAfresh(
                        empty ? RecoverySource.EMPTY : RecoverySource.EXISTING,
                        Unassigned.because(reason, layout.nowMillis()))
                .withInSync(empty ? Set.of() : Set.of(node.id()));
        layout.assign(new Subject(index, fresh, fresh.primary()), node);
        return verdict(command, Verdict.Answer.YES, "a forced primary ignores the rules");
    }

    private static List<Verdict> verdict(RerouteCommand command, Verdict.Answer answer, String reason) {
        return List.of(new Verdict(Scalars.nameOf(command.kind()) + "_allocation_command", answer, reason));
    }
}
