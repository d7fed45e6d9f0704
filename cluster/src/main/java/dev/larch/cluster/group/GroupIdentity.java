package dev.larch.cluster.group;

import java.util.UUID;
import java.util.random.RandomGenerator;

/**
 * What all members of a group agree on from its founding. A group takes over from a commit, so its positions and terms
 * count on from those of the log before it.
 *
 * @param generation rises when a group is given up by force; it tells a void group from its successor
 */
public record GroupIdentity(String id, long generation, long positionBase, long termBase) {
    /** A new group whose first term is the given one. */
    static GroupIdentity create(RandomGenerator random, long generation, long term) {
        String id = new UUID(random.nextLong(), random.nextLong()).toString();
        return new GroupIdentity(id, generation, 0, term - 1);
    }

    GroupIdentity after(long lastPosition) {
        return new GroupIdentity(id, generation, lastPosition, termBase);
    }

    long position(long raftIndex) {
        return positionBase + 1 + raftIndex;
    }

    long term(long raftTerm) {
        return termBase + raftTerm;
    }
}
