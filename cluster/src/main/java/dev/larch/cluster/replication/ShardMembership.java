package dev.larch.cluster.replication;

import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.group.GroupHost;
import dev.larch.cluster.group.GroupIdentity;
import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.group.Healing;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Ticker;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Whether this node is in a shard's group: it founds, joins, reopens, leaves and gives up groups. */
final class ShardMembership implements Replication {
    /** A log may have failed to open for a passing reason, but reading it whole takes time. */
    private static final Duration REOPEN_PAUSE = Duration.ofSeconds(10);

    private final CopySlot slot;
    private final String nodeId;
    private final GroupHost groups;
    private final ShardLeader leader;
    private final ReplicatedCopy data;
    private final Healing healing;
    private final Ticker ticker;
    private boolean loaded;
    private Deadline nextOpening;

    /** The group that this node has a log of, whether or not that is open. */
    private @Nullable GroupIdentity identity;

    private @Nullable GroupMember member;

    /** Why the file that names the group cannot be read. */
    private @Nullable LarchException unreadable;

    ShardMembership(CopySlot slot, Replicator.Parts parts) {
        this.slot = slot;
        this.nodeId = parts.nodeId();
        this.groups = parts.groups();
        this.leader = new ShardLeader(slot.id(), nodeId, parts.service(), parts.scheduler());
        this.data = new ReplicatedCopy(slot, parts);
        this.ticker = parts.scheduler();
        this.nextOpening = ticker.deadline(Duration.ZERO);
        this.healing = new Healing(parts.scheduler(), slot.id().toString(), "allocate_stale_primary");
    }

    @Override
    public Standing step(ClusterState state, IndexMetadata index, ShardRouting routing) {
        load();
        if (unreadable != null) {
            settleUnreadable(unreadable, routing);
        }
        if (identity != null && isVoid(identity, routing) && !giveUp(identity, index, routing)) {
            return Standing.MEMBER;
        }
        if (identity == null && !enter(routing)) {
            return isAlone(routing) ? Standing.ALONE : Standing.MEMBER;
        }
        if (!isInvolved(routing) && leave(routing)) {
            return Standing.ALONE;
        }
        GroupMember running = running(routing);
        if (running == null) {
            return Standing.MEMBER;
        }
        assert identity != null && identity.id().equals(running.identity().id()) : "the member is of another group";
        healing.endIfVoting(running);
        running.maintain();
        running.setLeaving(!isInvolved(routing));
        data.dropIfUnassigned(running, routing);
        data.reportKeptFiles(running, routing);
        if (leader.step(running, state, routing) && data.isServing(routing)) {
            data.continueAlone(running);
            member = null;
            identity = null;
            slot.wake();
            return Standing.ALONE;
        }
        try {
            return data.bringUp(running, index, routing) ? Standing.CAUGHT_UP : Standing.MEMBER;
        } catch (LarchException failure) {
            if (failure.is(ErrorCode.TRANSLOG_CORRUPTED)) {
                // The log is inspected when it is opened again.
                close();
            }
            throw failure;
        }
    }

    private void load() {
        if (!loaded) {
            GroupFile file = readFile();
            identity = file == null ? null : file.identity();
            loaded = true;
        }
    }

    /** Null if it is missing or damaged. */
    private @Nullable GroupFile readFile() {
        try {
            unreadable = null;
            return GroupFile.read(slot.folder());
        } catch (LarchException failure) {
            unreadable = failure;
            return null;
        }
    }

    /** Among other voters this node starts over. Alone it has the only log, which only an operator may give up. */
    private void settleUnreadable(LarchException failure, ShardRouting routing) {
        Unassigned why = routing.primary().unassigned();
        boolean forced = why != null && why.reason() == Unassigned.Reason.MANUAL_ALLOCATION;
        if (isSoleHolder(routing) && !forced) {
            loaded = false;
            throw failure;
        }
        if (isAlone(routing)) {
            slot.disk().run(() -> GroupFile.delete(slot.folder()));
            unreadable = null;
            healing.cancel();
        } else {
            healing.begin(failure.reason());
        }
    }

    /** A sole copy founds and dissolves groups by itself and reports it afterwards, so there its own files decide. */
    private boolean isSoleHolder(ShardRouting routing) {
        ShardGroup group = routing.group();
        return group == null
                ? routing.inSync().contains(nodeId)
                : group.voters().equals(Set.of(nodeId));
    }

    private boolean isVoid(GroupIdentity own, ShardRouting routing) {
        ShardGroup group = routing.group();
        boolean named = group != null && group.id().equals(own.id());
        return own.generation() != routing.generation() || (!named && !isSoleHolder(routing));
    }

    private boolean isInvolved(ShardRouting routing) {
        return routing.copyOn(nodeId) != null
                || nodeId.equals(routing.witness())
                || routing.voters().contains(nodeId);
    }

    private boolean isAlone(ShardRouting routing) {
        return routing.group() == null || isSoleHolder(routing) || !isInvolved(routing);
    }

    /** Returns whether this node is now in the shard's group. */
    private boolean enter(ShardRouting routing) {
        ShardGroup group = routing.group();
        if (group == null) {
            boolean othersWait = routing.copies().stream().anyMatch(copy -> copy.isAssigned() && !copy.isOn(nodeId));
            if (othersWait && routing.primary().isOn(nodeId) && data.isServing(routing)) {
                found(routing);
            }
        } else if (isSoleHolder(routing)) {
            leader.report(routing, null, routing.primaryTerm());
        } else if (isInvolved(routing)) {
            if (group.voters().contains(nodeId)) {
                healing.begin("it is listed as a voter, but [" + slot.folder() + "] has no group.json");
            }
            join(group);
        }
        return identity != null;
    }

    private void found(ShardRouting routing) {
        GroupMember founder =
                groups.found(slot.folder(), routing.generation(), slot.log().term(), slot::wake);
        try {
            data.continueInGroup(founder);
            member = founder;
            identity = founder.identity();
        } catch (RuntimeException failure) {
            // The group counts if its file was written, so the disk is asked again.
            founder.close();
            loaded = false;
            throw failure;
        }
    }

    private void join(ShardGroup group) {
        GroupMember joined = groups.join(slot.folder(), group.id(), group.voters(), readFile(), slot::wake);
        if (joined == null) {
            healing.stillWaiting();
            return;
        }
        member = joined;
        identity = joined.identity();
        unreadable = null;
        nextOpening = ticker.deadline(Duration.ZERO);
    }

    private boolean leave(ShardRouting routing) {
        if (member != null) {
            member.setLeaving(true);
        }
        if (!groups.release(Objects.requireNonNull(identity).id(), routing.voters())) {
            return false;
        }
        discard();
        return true;
    }

    /** The member, opened if need be. A log that cannot be opened is replaced once the others have let it go. */
    private @Nullable GroupMember running(ShardRouting routing) {
        if (member != null && !member.isRunning()) {
            boolean wasServing = slot.copy() != null;
            close();
            if (wasServing && routing.copyOn(nodeId) != null) {
                throw ErrorCode.ENGINE.error("the replicated log of " + slot.id() + " has stopped");
            }
            return null;
        }
        ShardGroup group = routing.group();
        boolean replaceable = group != null && !isSoleHolder(routing);
        if (member == null && (!replaceable || nextOpening.hasPassed())) {
            try {
                member = groups.open(slot.folder(), requireFile(), slot::wake);
            } catch (LarchException failure) {
                if (!replaceable) {
                    throw failure;
                }
                healing.begin(failure.reason());
                nextOpening = ticker.deadline(REOPEN_PAUSE);
            }
        }
        if (member == null) {
            join(Objects.requireNonNull(group));
        }
        return member;
    }

    private GroupFile requireFile() {
        GroupFile file = GroupFile.read(slot.folder());
        if (file == null) {
            throw ErrorCode.TRANSLOG_CORRUPTED.error("[" + slot.folder() + "] has lost its group.json");
        }
        return file;
    }

    /** Returns false while the log of a void group is kept, in case this node is the next to be forced to lead. */
    private boolean giveUp(GroupIdentity own, IndexMetadata index, ShardRouting routing) {
        close();
        boolean primaryHere = routing.primary().isOn(nodeId);
        if (primaryHere
                && own.generation() != routing.generation()
                && !routing.source().isNew()) {
            long term = data.salvage(requireFile(), index);
            if (!leader.report(routing, null, Math.max(term, routing.primaryTerm()))) {
                return false;
            }
        } else if (primaryHere ? !routing.source().isNew() : !routing.primary().isActive()) {
            return false;
        }
        discard();
        return true;
    }

    @Override
    public void close() {
        data.close();
        if (member != null) {
            member.close();
            member = null;
        }
    }

    @Override
    public void discard() {
        load();
        close();
        healing.cancel();
        if (identity != null) {
            groups.discard(slot.folder(), identity.id());
            identity = null;
        }
    }
}
