package dev.larch.cluster.consensus;

import java.util.List;
import java.util.function.Consumer;

/**
 * Stores and runs one node's members of consensus groups. A group is named by a UUID, and a node runs at most one
 * member of it. What a member has confirmed to others, entries and votes alike, survives a crash of the node.
 *
 * <p>The methods that start a member take an {@code onChange}, which runs on any thread when the leader or the voters
 * may have changed. It must not block.
 */
public interface ConsensusGroups extends AutoCloseable {
    /** Makes a group whose only voter is this node, with the given priority. */
    ConsensusGroup found(String group, int priority, Runnable onChange);

    /**
     * Starts a stored member. It throws {@code translog_corrupted_exception} if that is missing, or may have forgotten
     * anything that it has confirmed.
     *
     * @param ofFirstRelease whether it was stored by a release that kept no record of what it had confirmed
     */
    ConsensusGroup open(String group, boolean ofFirstRelease, Runnable onChange);

    /**
     * Starts a member with an empty log, which waits for a leader to add it. An earlier member on this node may have
     * made promises, so this one follows no leader of an earlier term, and does not vote before it has the index.
     *
     * @param released a point of the log as of which this node was no voter, and the term of the leader that said so
     */
    ConsensusGroup startOver(String group, LogPoint released, Runnable onChange);

    /**
     * Reads the entries of a member that is not running, committed or not, in order. Damaged ones are left out.
     *
     * @return the highest term that the member is known to have seen
     */
    long salvage(String group, Consumer<Logged> reader);

    /** The groups of which something is stored. */
    List<String> stored();

    /** Removes what is stored of a member that is not running, if anything. */
    void delete(String group);

    /** How many entries the members may hold between them. */
    EntryBudget budget();

    /** Stops all members. */
    @Override
    void close();
}
