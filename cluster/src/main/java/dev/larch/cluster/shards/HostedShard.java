package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.service.RestartRules;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.Graveyard;
import dev.larch.cluster.state.HeldData;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings one shard on this node to what the cluster state asks for. Each step looks at the newest state and at the
 * disk, so steps can be repeated or skipped freely. They run one at a time on a virtual thread.
 */
final class HostedShard {
    private static final Logger LOG = LoggerFactory.getLogger(HostedShard.class);

    private final ShardId id;
    private final ShardContext context;
    private final CopySlot slot;
    private final Replication replication;
    private final Consumer<HostedShard> onGone;
    private final ReentrantLock stepping = new ReentrantLock();
    private final AtomicBoolean queued = new AtomicBoolean();
    private volatile Attempt attempt = new Attempt(ClusterState.EMPTY, new Cancellation());
    private volatile String servingAllocation = "";
    private volatile boolean unfinished;
    private volatile boolean closed;
    private volatile boolean deleted;
    private long openedGeneration;
    private ShardReports.@Nullable ShardFailed failed;

    HostedShard(
            ShardId id,
            ShardContext context,
            Function<CopySlot, Replication> replicationOf,
            Consumer<HostedShard> onGone) {
        this.id = id;
        this.context = context;
        this.slot = new CopySlot(id, context, this::wake);
        this.replication = replicationOf.apply(slot);
        this.onGone = onGone;
    }

    CopySlot slot() {
        return slot;
    }

    /** Whether the copy is open, and has caught up for the allocation that the routing now names. */
    boolean isReadyAs(CopyRouting copy) {
        return copy.allocationId().equals(servingAllocation);
    }

    /** Whether time alone may give the next step something to do. */
    boolean needsTicks() {
        return unfinished;
    }

    /** Takes note of a new state, and ends a recovery that it has made pointless. */
    synchronized void routingChanged(@Nullable ShardRouting routing) {
        Attempt running = attempt;
        if (!allocationIn(routingIn(running.state())).equals(allocationIn(routing))) {
            running.cancellation().cancel("the copy is no longer wanted");
        }
        wake();
    }

    /** Has the files erased, even if the tombstone of the index is dropped before their turn comes. */
    void indexDeleted() {
        deleted = true;
        routingChanged(null);
    }

    /** Whether the index has a tombstone, which alone allows its files to be erased. */
    boolean isDeleted() {
        return deleted;
    }

    private String allocationIn(@Nullable ShardRouting routing) {
        CopyRouting copy = routing == null ? null : routing.copyOn(context.nodeId());
        return copy == null ? "" : copy.allocationId();
    }

    void wake() {
        if (!closed && queued.compareAndSet(false, true)) {
            context.scheduler().start("shard", this::runStep);
        }
    }

    private void runStep() {
        stepping.lock();
        try {
            queued.set(false);
            Attempt current = begin();
            ClusterState state = current.state();
            ShardRouting routing = routingIn(state);
            if (!closed) {
                unfinished = true;
                RequestScope scope = RequestScope.ofNode().child(Caller.SYSTEM, current.cancellation());
                unfinished = !scope.call(() -> routing == null ? remove(state) : step(state, routing));
            }
        } catch (RuntimeException failure) {
            if (!closed) {
                LOG.warn("Could not bring {} in line with the cluster state", id, failure);
            }
        } finally {
            stepping.unlock();
        }
    }

    /** A state that arrives from here on finds the new attempt to cancel. */
    private synchronized Attempt begin() {
        attempt = new Attempt(context.service().state(), new Cancellation());
        return attempt;
    }

    private @Nullable ShardRouting routingIn(ClusterState state) {
        return state.shard(id.indexName(), id.indexUuid(), id.number());
    }

    private boolean remove(ClusterState state) {
        if (Graveyard.has(state, id.indexUuid())) {
            deleted = true;
        }
        slot.close(false);
        if (deleted) {
            replication.discard();
            slot.delete();
        } else {
            LOG.warn("The cluster state no longer has {}, nor a tombstone for it; its files are kept", id);
            replication.close();
        }
        closed = true;
        onGone.accept(this);
        return true;
    }

    /** Returns whether nothing is left to do until the state changes. */
    private boolean step(ClusterState state, ShardRouting routing) {
        CopyRouting copy = routing.copyOn(context.nodeId());
        slot.expect(HeldData.of(state, id.indexUuid(), id.number(), routing.generation()));
        LarchException broken = slot.takeFailure();
        if (broken != null && copy != null) {
            giveUp(copy, broken);
        } else if (broken != null) {
            slot.close(false);
        }
        if (failed != null && copy != null && failed.allocationId().equals(copy.allocationId())) {
            return ShardReports.send(context.service(), failed);
        }
        Replication.Standing standing;
        try {
            IndexMetadata index = state.requireIndex(id.indexName());
            standing = replication.step(state, index, routing);
            if (standing == Replication.Standing.ALONE) {
                stepAlone(index, routing, copy);
            }
            if (standing == Replication.Standing.MEMBER) {
                servingAllocation = "";
            } else if (copy != null && slot.copy() != null) {
                becomeReady(copy);
            }
        } catch (RuntimeException failure) {
            if (copy == null) {
                throw failure;
            }
            if (!attempt.cancellation().isCancelled()) {
                giveUp(copy, LarchException.from(failure));
            }
            wake();
            return false;
        }
        boolean reported = copy == null
                || copy.isActive()
                || !isReadyAs(copy)
                || ShardReports.send(context.service(), new ShardReports.ShardStarted(id, copy.allocationId()));
        boolean namedInGroup = routing.group() != null && routing.voters().contains(context.nodeId());
        return reported && standing == Replication.Standing.ALONE && !namedInGroup;
    }

    private void becomeReady(CopyRouting copy) {
        if (!isReadyAs(copy)) {
            Shard shard = Objects.requireNonNull(slot.copy()).shard();
            slot.disk().run(shard::refresh);
            slot.finishRecovery();
            servingAllocation = copy.allocationId();
        }
    }

    private void giveUp(CopyRouting copy, LarchException cause) {
        LOG.warn("The copy of {} has failed: {}", id, cause.reason(), cause.getCause());
        servingAllocation = "";
        slot.close(false);
        slot.files().suspectAfter(cause);
        Throwable inner = cause.getCause();
        String details = inner == null ? cause.reason() : cause.reason() + ": " + inner.getMessage();
        failed = new ShardReports.ShardFailed(id, copy.allocationId(), details);
    }

    private void stepAlone(IndexMetadata index, ShardRouting routing, @Nullable CopyRouting copy) {
        if (copy == null || !copy.primary()) {
            slot.close(true);
            if (copy == null && isSuperfluous(routing) && slot.hasFiles()) {
                slot.delete();
            }
            return;
        }
        if (openedGeneration != routing.generation() || (routing.source().isNew() && !isReadyAs(copy))) {
            slot.close(true);
        }
        if (slot.copy() == null) {
            openPrimary(index, routing);
        }
        openedGeneration = routing.generation();
    }

    /** Files are kept for as long as they could be the last ones of their shard. */
    private boolean isSuperfluous(ShardRouting routing) {
        return !routing.inSync().contains(context.nodeId()) && routing.primary().isActive();
    }

    private void openPrimary(IndexMetadata index, ShardRouting routing) {
        Unassigned why = routing.primary().unassigned();
        Unassigned.Reason reason = why == null ? null : why.reason();
        // A copy that has taken writes was filled long ago, even if a state that has lost its end says otherwise.
        boolean written = reason != Unassigned.Reason.FORCED_EMPTY_PRIMARY
                && slot.expected().position() > 0;
        RecoverySource source = written ? RecoverySource.EXISTING : routing.source();
        if (!written && !RestartRules.keepsItsFiles(routing)) {
            slot.delete();
            if (source.kind() == RecoverySource.Kind.EMPTY_STORE) {
                beginEmpty();
            }
        } else if (!source.isNew() && !Files.exists(Shard.indexFolder(slot.folder()))) {
            checkWithoutLuceneFolder(routing);
        }
        if (replication == Replication.NONE && routing.generation() > 0) {
            slot.disk().run(() -> slot.files().leaveForeignGroup(context.clock().instant()));
        }
        if (reason == Unassigned.Reason.MANUAL_ALLOCATION) {
            slot.disk()
                    .run(() -> slot.files()
                            .acceptLoss(routing.generation(), context.clock().instant()));
        }
        RecoveryProgress progress = slot.beginRecovery(source.kind().name(), true, source.details());
        if (source.isNew() && source.kind() != RecoverySource.Kind.EMPTY_STORE) {
            PrimaryFiller filler = context.fillers().get(source.kind());
            if (filler == null) {
                throw LarchException.notImplemented("recovery from [" + source.kind() + "]");
            }
            try {
                DurableFiles.createFolder(slot.folder());
                filler.fill(id, index, source, slot.folder(), progress);
            } catch (IOException failure) {
                throw ErrorCode.RECOVERY_FAILED.error("cannot fill " + id, failure);
            }
        }
        slot.openAlone(index, routing.primaryTerm());
    }

    /** After a power cut, a shard that was begun afresh must have neither its old files nor none at all. */
    private void beginEmpty() {
        slot.disk().call(() -> {
            DurableFiles.createFolder(Shard.indexFolder(slot.folder()));
            DurableFiles.syncNameOf(slot.folder());
            return true;
        });
    }

    /** What the copy is known to have held is checked when it is opened. */
    private void checkWithoutLuceneFolder(ShardRouting routing) {
        if (slot.expected().isNothing() && !Files.exists(slot.localLogFolder())) {
            if (routing.generation() > 0) {
                throw ErrorCode.RECOVERY_FAILED.error("this node has no data of " + id);
            }
            // A shard's folder becomes durable with its first write, so a power cut before that may take it.
            LOG.warn("{} has no files in [{}] and no record of any write; it starts empty", id, slot.folder());
        }
    }

    /** Ends what is running without waiting for it. */
    void beginClose() {
        closed = true;
        attempt.cancellation().cancel("the node is closing");
    }

    void close() {
        stepping.lock();
        try {
            slot.close(context.service().state().index(id.indexName(), id.indexUuid()) != null);
            replication.close();
        } finally {
            stepping.unlock();
        }
    }

    private record Attempt(ClusterState state, Cancellation cancellation) {}
}
