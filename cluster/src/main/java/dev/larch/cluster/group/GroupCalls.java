package dev.larch.cluster.group;

import dev.larch.cluster.call.ControlCall;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.common.concurrent.Pool;
import java.util.Map;
import java.util.Optional;

/** What the members of a group ask each other besides the messages of consensus itself. */
final class GroupCalls {
    private GroupCalls() {}

    /** A call to a node's member of one group. */
    interface ToMember<R> extends ControlCall<R> {
        String group();

        R answer(GroupMember member);

        /** The answer of a node that is not in the group. */
        R absent();
    }

    static void answerFor(Map<String, GroupMember> members, NodeCalls calls) {
        register(AskStatus.class, members, calls);
        register(AskReadIndex.class, members, calls);
        register(Release.class, members, calls);
        register(Announce.class, members, calls);
        register(Campaign.class, members, calls);
    }

    private static <R, C extends ToMember<R>> void register(
            Class<C> type, Map<String, GroupMember> members, NodeCalls calls) {
        calls.register(type, Pool.VIRTUAL, call -> {
            GroupMember member = members.get(call.group());
            return member == null ? call.absent() : call.answer(member);
        });
    }

    record AskStatus(String group) implements ToMember<Status> {
        @Override
        public Status answer(GroupMember member) {
            return member.status();
        }

        @Override
        public Status absent() {
            return Status.ABSENT;
        }
    }

    /**
     * @param running whether the node is a working member at all; if not, the rest means nothing
     * @param attached whether it applies the log to data
     */
    record Status(boolean running, boolean leaving, boolean attached, boolean leader, long term, LogPoint last) {
        static final Status ABSENT =
                new Status(false, false, false, false, 0, new LogPoint(0, ConsensusGroup.NO_INDEX));
    }

    /** Asks the leader for an index that every acknowledged entry is at or below, and to announce that it is committed. */
    record AskReadIndex(String group, String follower) implements ToMember<Optional<Long>> {
        @Override
        public Optional<Long> answer(GroupMember member) {
            return member.leadership().readIndex(follower);
        }

        @Override
        public Optional<Long> absent() {
            return Optional.empty();
        }
    }

    /** Asks the leader to make sure that a node is no voter. Only a leader that has done so answers. */
    record Release(String group, String nodeId) implements ToMember<Optional<Released>> {
        @Override
        public Optional<Released> answer(GroupMember member) {
            return member.voters().release(nodeId, member.identity());
        }

        @Override
        public Optional<Released> absent() {
            return Optional.empty();
        }
    }

    /** The node is no voter in the term of the point, as of the entry at its index. */
    record Released(GroupIdentity identity, LogPoint point) {}

    /** Tells the member that seems the best that its leader is gone, which it may not have noticed. */
    record Campaign(String group) implements ToMember<Boolean> {
        @Override
        public Boolean answer(GroupMember member) {
            return member.leadership().campaignIfBest(member.status()).isPresent();
        }

        @Override
        public Boolean absent() {
            return false;
        }
    }

    /** Tells the members that a node is ready to be added. */
    record Announce(String group) implements ToMember<Boolean> {
        @Override
        public Boolean answer(GroupMember member) {
            member.changed();
            return true;
        }

        @Override
        public Boolean absent() {
            return false;
        }
    }
}
