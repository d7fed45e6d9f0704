package dev.larch.cluster.consensus;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A Raft group as one of its members sees it. The members elect a leader for a term, and the leader appends frames of
 * bytes to a log. A frame that a majority of the voters has synced is committed, and stays at its index for good. The
 * log also has entries of the group's own: one that begins each term, and those that change the voters.
 *
 * <p>What a member says may be out of date. In particular, one that is cut off takes itself for the leader for a while
 * after another has been elected. Any thread may call any method, also after {@link #close}.
 */
public interface ConsensusGroup extends AutoCloseable {
    /** The index before the first entry of a log. */
    long NO_INDEX = -1;

    /** The serial of a frame that this run of the member did not append, or does not wait for. */
    long NO_SERIAL = 0;

    int LARGEST_FRAME_BYTES = 256 * 1024 - 512;

    /** Lets the member talk to the others. Until then it confirms no entry and gives no vote. */
    void connect();

    /** False once the member has stopped, as it does when it is closed, when its disk fails, or after its removal. */
    boolean isRunning();

    /** The newest term that this member has heard of. */
    long term();

    boolean isLeader();

    /** The term if this member leads and has passed on every entry of earlier terms; otherwise 0. */
    long readyTerm();

    @Nullable
    String leaderId();

    /** How often this run of the member has learned of a new leader. */
    long leadersSeen();

    /** Calls an election without waiting for a timeout, unless a later term than the given one has begun. */
    void campaign(long term);

    /** On the leader, makes another voter of the highest priority the leader, if it can catch up in that time. */
    void handOver(String nodeId, Duration timeout);

    /** The voters by the last entry in this member's log that names them, committed or not. */
    Configuration configuration();

    /**
     * On the leader, changes the voters. Newcomers first catch up. Even a change to the same voters fails while another
     * change is under way.
     *
     * @param priorities by node id; of two voters with equal logs, the one with the higher priority wins an election
     * @return whether the change is committed; it may also fail, or never complete
     */
    CompletableFuture<Boolean> changeVoters(Map<String, Integer> priorities);

    /**
     * On the leader, appends a frame. Frames are logged in the order of the calls, and no call waits for a disk.
     *
     * @param serial unique in this run of the member, whose reader finds it on the frame; or {@link #NO_SERIAL}
     * @param onDoubt runs if the member stops leading before the frame is committed, which a later leader may yet do
     * @return false if the frame is certainly not logged
     */
    boolean append(byte[] frame, long serial, Runnable onDoubt);

    /** Tells a follower what is committed, sooner than the next heartbeat would. */
    void announceCommit(String follower);

    /** What this member found out about a follower when it last led; null if it never led that node. */
    @Nullable
    FollowerProgress follower(String nodeId);

    /** By node id, the index up to which members are known to have committed. Followers hear it from the leader. */
    Map<String, Long> committedByMember();

    /** The last entry in this member's log, or the point up to which it is trimmed. */
    LogPoint last();

    long committedIndex();

    /** The last committed entry that has been passed on, whether or not a reader was attached. */
    long appliedIndex();

    /** The index up to which the log may be gone. It also rises when a leader has trimmed what this member lacks. */
    long trimmedIndex();

    /**
     * Gives the reader the committed entries after an index before it returns, and from then on each new one. It throws
     * if the log no longer has them. A member that has not come as far as the index yet also gives it the entries up to
     * there. A member has at most one reader.
     */
    void attach(LogReader reader, long afterIndex);

    /** The reader gets nothing once this has returned. */
    void detach(LogReader reader);

    boolean isAttached();

    /** Durably drops the entries up to an index, which must have been applied. */
    void trimTo(long index);

    long sizeInBytes();

    /** The bytes of the frames that were applied since this run of the member began or last trimmed. */
    long bytesSinceTrim();

    /** To be called about once a second. */
    void maintain();

    /** Stops taking part, and keeps what is stored. */
    @Override
    void close();
}
