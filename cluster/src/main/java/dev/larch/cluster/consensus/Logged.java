package dev.larch.cluster.consensus;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An entry of a group's log.
 *
 * @param frame null for an entry of the group's own
 * @param serial as it was given to {@link ConsensusGroup#append} in this run of this member, if it was
 */
public record Logged(long term, long index, @Nullable ByteBuffer frame, long serial) {}
