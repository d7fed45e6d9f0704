package dev.larch.cluster.group;

import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.consensus.Logged;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets what it can out of the log of a group that has lost its majority for good. The log may be damaged. */
final class Salvage<E, R> {
    private static final Logger LOG = LoggerFactory.getLogger(Salvage.class);

    private final GroupFile file;
    private final StateMachine<E, R> target;
    private final LogApplier<E, R> applier;
    private long lastIndex;

    Salvage(GroupFile file, StateMachine<E, R> target, StepRunner steps, Scheduler scheduler) {
        this.file = file;
        this.target = target;
        this.applier = new LogApplier<>(file, target, steps, _ -> {}, scheduler);
        this.lastIndex = file.covered();
    }

    /** Returns a term above any that the member is known to have seen. */
    long run(ConsensusGroups groups) {
        String group = file.identity().id();
        long highestTerm;
        try {
            highestTerm = groups.salvage(group, this::take);
        } finally {
            applier.awaitSteps();
        }
        applier.requireRunning();
        target.checkpoint();
        LOG.warn("Going on from entry {} of the log of group {}; whatever came after is lost", lastIndex, group);
        return file.identity().term(highestTerm) + 1;
    }

    private void take(Logged entry) {
        if (entry.index() == lastIndex + 1 && target.checkpointPosition() >= file.position()) {
            lastIndex++;
            applier.read(entry);
        }
    }
}
