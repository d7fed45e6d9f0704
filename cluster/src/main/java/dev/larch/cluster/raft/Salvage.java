package dev.larch.cluster.raft;

import dev.larch.cluster.log.StateMachine;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.ClientId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets what it can out of the log of a group that has lost its majority for good. The log may be damaged. */
final class Salvage<E, R> {
    private static final Logger LOG = LoggerFactory.getLogger(Salvage.class);

    private final GroupFolder folder;
    private final GroupFile file;
    private final StateMachine<E, R> target;
    private final LogApplier<E, R> applier;
    private long lastIndex;
    private long highestTerm;

    Salvage(GroupFolder folder, GroupFile file, StateMachine<E, R> target, StepRunner steps) {
        this.folder = folder;
        this.file = file;
        this.target = target;
        this.applier = new LogApplier<>(file, target, steps, _ -> {}, ClientId.randomId());
        this.lastIndex = file.covered();
    }

    /** Returns a term above any that the member is known to have seen. */
    long run() {
        try {
            for (Segment segment : folder.segments()) {
                segment.read(this::take);
            }
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot read the replicated log in [" + folder.root() + "]", failure);
        } finally {
            applier.awaitSteps();
        }
        applier.requireRunning();
        target.checkpoint();
        try {
            highestTerm = Math.max(highestTerm, folder.readVote().term());
        } catch (IOException failure) {
            LOG.warn("Going by the terms of the entries in [{}]: {}", folder.root(), failure.getMessage());
        }
        LOG.warn("Going on from entry {} of the log in [{}]; whatever came after is lost", lastIndex, folder.root());
        return file.identity().term(highestTerm) + 1;
    }

    private void take(LogEntryProto entry) {
        highestTerm = Math.max(highestTerm, entry.getTerm());
        if (entry.getIndex() == lastIndex + 1 && target.checkpointPosition() >= file.position()) {
            lastIndex++;
            applier.read(
                    entry.getTerm(),
                    lastIndex,
                    entry.hasStateMachineLogEntry() ? entry.getStateMachineLogEntry() : null);
        }
    }
}
