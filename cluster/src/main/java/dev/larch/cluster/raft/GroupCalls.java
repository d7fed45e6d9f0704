package dev.larch.cluster.raft;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.Lane;
import java.util.Optional;

/** What the members of a group ask each other besides Ratis's own messages. */
final class GroupCalls {
    private GroupCalls() {}

    /** A small call that must not wait behind requests. */
    interface Urgent<R> extends Call<R> {
        @Override
        default Lane lane() {
            return Lane.CONTROL;
        }
    }

    record AskStatus(String group) implements Urgent<Status> {}

    /**
     * @param running whether the node is a working member at all; if not, the rest means nothing
     * @param attached whether it applies the log to data
     */
    record Status(boolean running, boolean leaving, boolean attached, long term, long lastTerm, long lastIndex) {
        static final Status ABSENT = new Status(false, false, false, 0, 0, 0);
    }

    /** Asks the leader for an index that every acknowledged entry is at or below, and to announce that it is committed. */
    record AskReadIndex(String group, String follower) implements Urgent<Optional<Long>> {}

    /** Asks the leader to make sure that a node is no voter. Only a leader that has done so answers. */
    record Release(String group, String nodeId) implements Urgent<Optional<GroupIdentity>> {}

    /** Tells the members that a node is ready to be added. */
    record Announce(String group) implements Urgent<Boolean> {}
}
