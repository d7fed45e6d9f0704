package dev.larch.cluster.group;

import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator why a member does not vote, what it is waiting for, and when it votes again. */
public final class Healing {
    private static final Logger LOG = LoggerFactory.getLogger(Healing.class);
    private static final Duration FIRST_COMPLAINT = Duration.ofSeconds(15);
    private static final Duration COMPLAINT_INTERVAL = Duration.ofSeconds(60);

    private final Scheduler scheduler;
    private final String subject;
    private final String lastResort;
    private volatile @Nullable String damage;
    private volatile Deadline nextComplaint;

    /** @param lastResort how an operator goes on without a majority */
    public Healing(Scheduler scheduler, String subject, String lastResort) {
        this.scheduler = scheduler;
        this.nextComplaint = scheduler.deadline(FIRST_COMPLAINT);
        this.subject = subject;
        this.lastResort = lastResort;
    }

    /** Why the member has given up its vote; null if it has not, or has it back. */
    public @Nullable String damage() {
        return damage;
    }

    public void begin(String reason) {
        if (damage == null) {
            LOG.warn("This node does not vote for {} until it has its log from the others again: {}", subject, reason);
            nextComplaint = scheduler.deadline(FIRST_COMPLAINT);
            damage = reason;
        }
    }

    /** No leader has let the member start over. */
    public void stillWaiting() {
        if (damage != null && nextComplaint.hasPassed()) {
            nextComplaint = scheduler.deadline(COMPLAINT_INTERVAL);
            LOG.error(
                    "This node cannot repair its log of {} without a majority of intact voters, since it may have"
                            + " forgotten acknowledged writes: {}. Its files are kept. Start the other voters; if they"
                            + " are lost or damaged too, {} goes on from one node and loses what that node lacks",
                    subject,
                    damage,
                    lastResort);
        }
    }

    public void endIfVoting(GroupMember member) {
        if (damage != null && member.isVoting()) {
            damage = null;
            LOG.info("This node has its log of {} from the others, and votes again", subject);
        }
    }

    /** The member is no longer wanted. */
    public void cancel() {
        if (damage != null) {
            damage = null;
            LOG.info("This node no longer needs its log of {}", subject);
        }
    }
}
