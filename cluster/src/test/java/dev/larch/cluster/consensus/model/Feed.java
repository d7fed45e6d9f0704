package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.FollowerProgress;
import dev.larch.cluster.consensus.LogPoint;
import java.time.Duration;
import java.util.List;

/** What a leader sends to one follower, one message at a time, and what it has heard back. */
final class Feed {
    private static final int MOST_ENTRIES_IN_A_MESSAGE = 32;

    long syncedIndex = ConsensusGroup.NO_INDEX;
    boolean hasAcceptedEntries;

    private final Reign reign;
    private final Member leader;
    private final ModelConsensus model;
    private final String nodeId;
    private long committedIndex = ConsensusGroup.NO_INDEX;
    private long answeredAt;
    private boolean underWay;
    private boolean anotherIsDue;

    /** @param trim null unless the leader no longer has what the follower lacks */
    private record Message(
            MemberLog.Trim trim, LogPoint previous, List<Entry> entries, long committedIndex, boolean toVoter) {
        long lastIndex() {
            return previous.index() + entries.size();
        }
    }

    private record Answer(boolean accepted, long term, long committedIndex) {}

    Feed(Reign reign, Member leader, String nodeId) {
        this.reign = reign;
        this.leader = leader;
        this.model = leader.group.model;
        this.nodeId = nodeId;
        this.answeredAt = model.nanos();
    }

    Duration silence() {
        return Duration.ofNanos(model.nanos() - answeredAt);
    }

    FollowerProgress progress() {
        return new FollowerProgress(syncedIndex, committedIndex, silence().toMillis());
    }

    /** A heartbeat that brings no news takes no time, which spares an idle cluster most of its events. */
    void beat() {
        Member follower = leader.group.converse(leader, nodeId);
        if (follower != null
                && !underWay
                && syncedIndex == leader.log.last().index()
                && follower.committedIndex == leader.committedIndex) {
            Message message = compose(follower);
            hear(message, deliver(message, follower));
        } else {
            send();
        }
    }

    void send() {
        Member follower = leader.group.reach(leader, nodeId);
        anotherIsDue = underWay;
        if (underWay || follower == null) {
            return;
        }
        underWay = true;
        Message message = compose(follower);
        model.after(model.links().delay(leader.nodeId(), nodeId), () -> {
            if (leader.group.reach(leader, nodeId) == follower) {
                answer(message, deliver(message, follower));
            } else {
                underWay = false;
            }
        });
    }

    private void answer(Message message, Answer answer) {
        model.after(model.links().delay(nodeId, leader.nodeId()), () -> {
            underWay = false;
            if (model.links().reaches(nodeId, leader.nodeId())) {
                hear(message, answer);
            }
        });
    }

    private Message compose(Member follower) {
        MemberLog log = leader.log;
        long shared = log.lastIndexSharedWith(follower.log);
        boolean toVoter = log.voters().priorityOf(nodeId) >= 0;
        if (shared < log.trimmedIndex()) {
            return new Message(log.trim(), log.trim().point(), List.of(), leader.committedIndex, toVoter);
        }
        int most = 1 + model.random().nextInt(MOST_ENTRIES_IN_A_MESSAGE);
        if (!log.voters().current().containsKey(nodeId)) {
            // As MemberGate has it: a member that cannot stand for election gets only what the leader has synced.
            most = Math.clamp(log.syncedIndex - shared, 0, most);
        }
        List<Entry> entries = log.after(shared, most);
        return new Message(null, log.pointAt(shared), entries, leader.committedIndex, toVoter);
    }

    private Answer deliver(Message message, Member follower) {
        boolean accepted = follower.follow(leader, reign.term, message.toVoter());
        if (accepted && message.trim() != null) {
            follower.skipTo(message.trim());
        }
        accepted = accepted && follower.accept(message.previous(), message.entries());
        if (accepted) {
            follower.commit(Math.min(message.committedIndex(), message.lastIndex()));
            follower.committedByMember.putAll(leader.committedByMember);
            follower.committedByMember.put(leader.nodeId(), message.committedIndex());
        }
        return new Answer(accepted, follower.log.term, follower.committedIndex);
    }

    private void hear(Message message, Answer answer) {
        if (!reign.feeds(nodeId, this)) {
            return;
        }
        leader.hearOfTerm(answer.term());
        if (!answer.accepted()) {
            return;
        }
        answeredAt = model.nanos();
        syncedIndex = Math.max(syncedIndex, message.lastIndex());
        hasAcceptedEntries |= message.trim() != null || !message.entries().isEmpty();
        committedIndex = answer.committedIndex();
        leader.committedByMember.put(nodeId, committedIndex);
        reign.advance();
        if (reign.feeds(nodeId, this)
                && (anotherIsDue || message.lastIndex() < leader.log.last().index())) {
            send();
        }
    }
}
