package dev.larch.cluster.shards;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.log.SharedLog;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import dev.larch.index.shard.definition.ShardId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One call on its way to a shard's primary. The routing names the primary only after the master has heard of an
 * election, so the other copies are asked too; each knows whether it leads.
 */
final class PrimaryCall {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(10);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(200);

    private final NodeCalls calls;
    private final ClusterService service;
    private final ShardId shard;
    private final Call<?> call;
    private final boolean ticketed;
    private final long ticketId;
    private int attempts;
    private boolean unsure;
    private long unsureSince;

    /** @param tag what marks the entries of this call in the log; {@link SharedLog#NO_TAG} on a single node */
    PrimaryCall(NodeCalls calls, ClusterService service, ShardId shard, Call<?> call, long tag) {
        this.calls = calls;
        this.service = service;
        this.shard = shard;
        this.call = call;
        this.ticketed = tag != SharedLog.NO_TAG;
        this.ticketId = tag;
    }

    Object run(Duration timeout) {
        Deadline deadline = calls.scheduler().deadline(timeout);
        Duration pause = FIRST_PAUSE;
        while (true) {
            ClusterState state = service.state();
            state.requireIndex(shard.indexName(), shard.indexUuid());
            ShardRouting routing = state.routingOf(shard.indexName()).shard(shard.number());
            for (CopyRouting copy : primaryFirst(routing)) {
                Object result = attempt(copy.assignedNode(), state.version());
                if (result != ShardHandlers.Declined.NOT_PRIMARY) {
                    return result;
                }
            }
            if (deadline.hasPassed()) {
                throw giveUp(routing, timeout);
            }
            service.await(next -> next != state, deadline.remainingUpTo(pause));
            pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        }
    }

    private static List<CopyRouting> primaryFirst(ShardRouting routing) {
        List<CopyRouting> copies = new ArrayList<>(routing.copies().size());
        for (CopyRouting copy : routing.copies()) {
            if (copy.isActive()) {
                copies.add(copy.primary() ? 0 : copies.size(), copy);
            }
        }
        return copies;
    }

    private Object attempt(String nodeId, long stateVersion) {
        long began = calls.scheduler().nanos();
        attempts++;
        Duration unsureFor = unsure ? Duration.ofNanos(began - unsureSince) : null;
        CallTicket ticket = ticketed ? new CallTicket(ticketId, attempts, unsureFor) : null;
        Object result;
        try {
            result = calls.on(nodeId, new ShardHandlers.ToPrimary(shard, call, stateVersion, ticket));
        } catch (LarchException failure) {
            if (!ticketed || !ShardErrors.isUnavailable(failure)) {
                service.state().requireIndex(shard.indexName(), shard.indexUuid());
                throw failure;
            }
            if (!unsure && mayHaveWritten(failure.writeFailure())) {
                unsure = true;
                unsureSince = began;
            }
            return ShardHandlers.Declined.NOT_PRIMARY;
        }
        if (result == ShardHandlers.Declined.PERHAPS_DONE) {
            throw shard.describe(ShardErrors.outcomeUnknown());
        }
        return result;
    }

    /** A call may log several entries, so the refusal of one says nothing of the others. */
    private static boolean mayHaveWritten(WriteFailure failure) {
        return switch (failure) {
            case WriteFailure.NotSent _ -> false;
            case WriteFailure.NotLogged _, WriteFailure.OutcomeUnknown _, WriteFailure.Unrelated _ -> true;
        };
    }

    private LarchException giveUp(ShardRouting routing, Duration timeout) {
        if (service.masterId() == null) {
            return ShardErrors.noMaster();
        }
        return shard.describe(unsure ? ShardErrors.outcomeUnknown() : ShardErrors.noPrimary(shard, routing, timeout));
    }
}
