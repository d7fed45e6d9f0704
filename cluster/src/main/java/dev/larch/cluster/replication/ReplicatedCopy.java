package dev.larch.cluster.replication;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.group.LogListener;
import dev.larch.cluster.group.ReplicatedLog;
import dev.larch.cluster.log.StateMachine;
import dev.larch.cluster.shards.CopyLog;
import dev.larch.cluster.shards.CopySlot;
import dev.larch.cluster.shards.LoggedCalls;
import dev.larch.cluster.shards.RecoveryProgress;
import dev.larch.cluster.shards.ShardReports;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The data side of a member of a shard's group: getting the files, attaching them to the log, and letting them go. */
final class ReplicatedCopy {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicatedCopy.class);

    private final CopySlot slot;
    private final Replicator.Parts parts;
    private final AtomicBoolean checkpointing = new AtomicBoolean();
    private String caughtUpAs = "";
    private String waitingAs = "";

    ReplicatedCopy(CopySlot slot, Replicator.Parts parts) {
        this.slot = slot;
        this.parts = parts;
    }

    boolean isServing(ShardRouting routing) {
        CopyRouting copy = routing.copyOn(parts.nodeId());
        return copy != null && copy.isActive() && slot.copy() != null;
    }

    /** Moves the open copy from its local log to a group that has just been founded. */
    void continueInGroup(GroupMember founder) {
        CopyLog log = slot.log();
        slot.disk().run(() -> {
            // Most of the commit is made before writes are held back for the rest.
            log.checkpoint();
            log.exchange(local -> {
                local.checkpoint();
                local.close();
                founder.takeOver(slot.machine().checkpointPosition());
                DurableFiles.delete(slot.localLogFolder());
                return attach(founder, slot.machine(), log.loggedCalls());
            });
        });
        offer(founder);
    }

    /** Moves the open copy from a group of which it is the only voter to a local log. */
    void continueAlone(GroupMember member) {
        assert member.voters().all().equals(Set.of(parts.nodeId())) : "a group with other voters is dissolved";
        CopyLog log = slot.log();
        String group = member.identity().id();
        parts.offers().setSource(slot.id(), null);
        slot.disk().run(() -> {
            log.checkpoint();
            log.exchange(replicated -> {
                ((ReplicatedLog<?, ?>) replicated).drain();
                replicated.checkpoint();
                replicated.close();
                DurableFiles.deleteDurably(slot.localLogFolder());
                GroupFile.delete(slot.folder());
                return slot.openLocalLog(slot.machine(), replicated.term());
            });
        });
        parts.groups().abandon(group);
    }

    /** Closes a copy that the routing no longer has here, and deletes it once the shard can do without. */
    void dropIfUnassigned(GroupMember member, ShardRouting routing) {
        if (routing.copyOn(parts.nodeId()) != null) {
            return;
        }
        if (slot.copy() != null) {
            slot.log().awaitRunningCalls(parts.scheduler());
            close();
        }
        Path files = Shard.indexFolder(slot.folder());
        boolean superfluous =
                !routing.inSync().contains(parts.nodeId()) && routing.primary().isActive();
        // Deleting can wait until this member has handed the lead over.
        if (superfluous && !member.leadership().isLeading() && Files.exists(files)) {
            member.forgetData();
            slot.disk().run(() -> DurableFiles.delete(files));
        }
        // Trimming can leave the files here behind the log. While no copy serves, they may be the last.
        if (!routing.activeCopies().isEmpty()) {
            member.trimAsWitness();
        }
    }

    /** Files that the master has written off may be the last ones. */
    void reportKeptFiles(GroupMember member, ShardRouting routing) {
        FilesKept report = new FilesKept(
                slot.id(), member.identity().generation(), member.identity().id(), parts.nodeId());
        if (report.isNewsTo(routing) && hasOwnFiles(member)) {
            ShardReports.send(parts.service(), report);
        }
    }

    private boolean hasOwnFiles(GroupMember member) {
        return member.hasData() && Files.isDirectory(Shard.indexFolder(slot.folder()));
    }

    /** Returns whether the routing has a copy here that has caught up. */
    boolean bringUp(GroupMember member, IndexMetadata index, ShardRouting routing) {
        CopyRouting copy = routing.copyOn(parts.nodeId());
        if (copy == null || !routing.voters().contains(parts.nodeId())) {
            return false;
        }
        if (slot.copy() != null && !member.hasData()) {
            // The log has skipped ahead. A copy that serves must tell the master first that it no longer can.
            close();
            if (copy.isActive()) {
                throw ErrorCode.RECOVERY_FAILED.error("the copy fell behind what the leader's log still has");
            }
        }
        if (slot.copy() == null) {
            if (!member.isVoting() || !obtainFiles(member, routing, copy)) {
                return false;
            }
            slot.open(index, (machine, calls) -> attach(member, machine, calls));
            offer(member);
            caughtUpAs = "";
        }
        if (!caughtUpAs.equals(copy.allocationId())) {
            try {
                slot.log().awaitCurrent();
            } catch (LarchException failure) {
                if (failure.is(ErrorCode.UNAVAILABLE_SHARDS) || !member.hasData()) {
                    return false;
                }
                throw failure;
            }
            caughtUpAs = copy.allocationId();
        }
        if (member.needsCheckpoint()) {
            checkpointSoon(slot.log());
        }
        member.trim();
        return true;
    }

    /** A commit can take long, and the steps that follow an election must not wait for it. */
    private void checkpointSoon(CopyLog log) {
        if (checkpointing.compareAndSet(false, true)) {
            slot.disk().executor().execute(() -> {
                try {
                    log.checkpoint();
                } catch (RuntimeException failure) {
                    // A commit that fails also fails the copy, which says why.
                    LOG.debug("Could not commit {} to trim its log", slot.id(), failure);
                } finally {
                    checkpointing.set(false);
                }
            });
        }
    }

    private boolean obtainFiles(GroupMember member, ShardRouting routing, CopyRouting copy) {
        List<String> sources = routing.listedCopies().stream()
                .filter(other -> other.isActive() && !other.isOn(parts.nodeId()))
                .map(CopyRouting::assignedNode)
                .toList();
        boolean ownFiles = hasOwnFiles(member);
        // After a failure the files are suspect, and comparing them with another copy's finds the damaged ones.
        if (ownFiles && (copy.failures() == 0 || (sources.isEmpty() && !canWaitForAnother(routing, copy)))) {
            RecoveryProgress progress =
                    slot.beginRecovery(copy.primary() ? "EXISTING_STORE" : "PEER", copy.primary(), JsonObject.EMPTY);
            sources.stream().findFirst().ifPresent(progress::from);
            return true;
        }
        if (sources.isEmpty() && copy.primary() && isKeepingOutAnother(routing)) {
            throw ErrorCode.RECOVERY_FAILED.error("this node has no usable files of " + slot.id());
        }
        if (sources.isEmpty() && !waitingAs.equals(copy.allocationId())) {
            waitingAs = copy.allocationId();
            LOG.warn("{} has no usable files on this node, and waits for another copy to start", slot.id());
        }
        for (String source : sources) {
            if (parts.fetcher().fetch(slot, member, source, slot.beginRecovery("PEER", false, JsonObject.EMPTY))) {
                return member.hasData();
            }
        }
        return false;
    }

    /** Whether a node that may have the files is there, and would get a copy only if this one gave up its place. */
    private boolean isKeepingOutAnother(ShardRouting routing) {
        Set<String> present = parts.service().state().nodes().keySet();
        return routing.inSync().stream().anyMatch(node -> present.contains(node) && routing.copyOn(node) == null);
    }

    /** Trying files again that have failed twice on this node would use up the retries before the other copy is back. */
    private static boolean canWaitForAnother(ShardRouting routing, CopyRouting own) {
        Unassigned failed = own.unassigned();
        return failed != null
                && failed.failures() > 1
                && own.assignedNode().equals(failed.lastNode())
                && routing.listedCopies().stream().anyMatch(other -> {
                    Unassigned why = other.unassigned();
                    return why != null
                            && why.failures() == 0
                            && why.lastNode() != null
                            && (!other.isAssigned() || other.isOn(why.lastNode()))
                            && routing.inSync().contains(why.lastNode());
                });
    }

    private ReplicatedLog<ShardEntry, List<WriteResult>> attach(
            GroupMember member, StateMachine<ShardEntry, List<WriteResult>> machine, LoggedCalls calls) {
        return member.attach(machine, new LogListener() {
            @Override
            public void failed(LarchException reason) {
                if (member.hasData()) {
                    slot.fail(reason);
                } else {
                    slot.wake();
                }
            }

            @Override
            public void tagLogged(long tag) {
                calls.logged(tag);
            }
        });
    }

    private void offer(GroupMember member) {
        parts.offers().setSource(slot.id(), new CommitOffers.Source(Objects.requireNonNull(slot.copy()), member));
    }

    /** Commits whatever this member has of a group that was given up, and returns the term to go on with. */
    long salvage(GroupFile file, IndexMetadata index) {
        if (!Files.isDirectory(Shard.indexFolder(slot.folder())) || !file.hasCheckpoint()) {
            throw ErrorCode.RECOVERY_FAILED.error("this node has no data of " + slot.id());
        }
        AtomicLong term = new AtomicLong();
        slot.disk().run(() -> DurableFiles.deleteDurably(slot.localLogFolder()));
        slot.open(index, (machine, _) -> {
            term.set(parts.groups().salvage(file, machine));
            return slot.openLocalLog(machine, term.get());
        });
        slot.close(false);
        return term.get();
    }

    void close() {
        parts.offers().setSource(slot.id(), null);
        slot.close(false);
    }
}
