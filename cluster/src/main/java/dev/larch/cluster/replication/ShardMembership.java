package dev.larch.cluster.replication;

import dev.larch.cluster.raft.GroupFile;
import dev.larch.cluster.raft.GroupIdentity;
import dev.larch.cluster.raft.GroupMember;
import dev.larch.cluster.raft.RaftHost;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.Replication;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether this node is in a shard's group: it founds, joins, reopens, leaves and gives up groups. */
final class ShardMembership implements Replication {
    private static final Logger LOG = LoggerFactory.getLogger(ShardMembership.class);

    private final CopySlot slot;
    private final String nodeId;
    private final RaftHost raft;
    private final ShardLeader leader;
    private final ReplicatedCopy data;
    private boolean loaded;

    /** The group that this node has a log of, whether or not that is open. */
    private @Nullable GroupIdentity identity;

    private @Nullable GroupMember member;
    private @Nullable LarchException damage;

    ShardMembership(CopySlot slot, Replicator.Parts parts) {
        this.slot = slot;
        this.nodeId = parts.nodeId();
        this.raft = parts.raft();
        this.leader = new ShardLeader(slot.id(), nodeId, parts.service());
        this.data = new ReplicatedCopy(slot, parts);
    }

    @Override
    public Standing step(ClusterState state, IndexMetadata index, ShardRouting routing) {
        load();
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
        running.setLeaving(!isInvolved(routing));
        data.dropIfUnassigned(running, routing);
        if (leader.step(running, state, routing) && data.isServing(routing)) {
            data.continueAlone(running);
            member = null;
            identity = null;
            slot.wake();
            return Standing.ALONE;
        }
        return data.bringUp(running, index, routing) ? Standing.CAUGHT_UP : Standing.MEMBER;
    }

    private void load() {
        if (!loaded) {
            GroupFile file = GroupFile.read(slot.folder());
            identity = file == null ? null : file.identity();
            loaded = true;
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
            join(group);
        }
        return identity != null;
    }

    private void found(ShardRouting routing) {
        GroupIdentity planned =
                GroupIdentity.create(routing.generation(), 0, slot.log().term());
        GroupMember founder = raft.found(slot.folder(), planned, slot::wake);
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
        GroupMember joined = raft.join(slot.folder(), group.id(), group.voters(), slot::wake);
        if (joined != null) {
            member = joined;
            identity = joined.identity();
            damage = null;
        }
    }

    private boolean leave(ShardRouting routing) {
        if (member != null) {
            member.setLeaving(true);
        }
        if (raft.release(Objects.requireNonNull(identity).id(), routing.voters()) == null) {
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
        if (member == null) {
            try {
                member = open();
            } catch (LarchException failure) {
                if (!replaceable) {
                    throw failure;
                }
                if (damage == null) {
                    LOG.warn("{} will be copied from another node: {}", slot.id(), failure.reason());
                }
                damage = failure;
                join(Objects.requireNonNull(group));
            }
        }
        return member;
    }

    private GroupMember open() {
        return raft.open(slot.folder(), Objects.requireNonNull(GroupFile.read(slot.folder())), slot::wake);
    }

    /** Returns false while the log of a void group is kept, in case this node is the next to be forced to lead. */
    private boolean giveUp(GroupIdentity own, IndexMetadata index, ShardRouting routing) {
        close();
        boolean primaryHere = routing.primary().isOn(nodeId);
        if (primaryHere
                && own.generation() != routing.generation()
                && !routing.source().isNew()) {
            member = open();
            long term = data.salvage(member, index);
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
        if (identity != null) {
            raft.discard(slot.folder(), identity.id());
            identity = null;
        }
    }
}
