package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.LogPoint;
import dev.larch.common.concurrent.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One run of a member: whom it follows, and what it knows to be committed. */
final class Member {
    final Group group;
    final Host host;
    final MemberLog log;
    final Applier applier;
    final Map<String, Long> committedByMember = new TreeMap<>();

    /** Null unless it leads. */
    Reign reign;

    /** The one that is going on, or else the last; null if there was none. */
    Reign lastReign;

    String leaderId;
    long leadersSeen;
    long committedIndex;

    private final Runnable onChange;
    private boolean running = true;
    private boolean connected;

    /** Until a member knows that it is a voter, it has no timeout. */
    private boolean admitted;

    private Deadline trustInLeader;
    private Deadline nextElection;

    Member(Group group, Host host, MemberLog log, Runnable onChange) {
        this.group = group;
        this.host = host;
        this.log = log;
        this.onChange = onChange;
        this.applier = new Applier(this);
        this.committedIndex = log.trimmedIndex();
        this.admitted = log.voters().current().containsKey(host.nodeId);
        this.trustInLeader = group.model.deadline(Duration.ZERO);
        this.nextElection = afterTimeouts(0.3, 1);
    }

    String nodeId() {
        return host.nodeId;
    }

    boolean isRunning() {
        return running;
    }

    boolean isConnected() {
        return running && connected;
    }

    /** Whether it is connected and its node is not paused. */
    boolean isActive() {
        return isConnected() && group.model.links().reaches(nodeId(), nodeId());
    }

    boolean trustsALeader() {
        return reign != null || (leaderId != null && !trustInLeader.hasPassed());
    }

    void connect() {
        connected = true;
    }

    Deadline afterTimeouts(double least, double most) {
        return group.model.deadline(group.model.between(host.electionTimeout, least, most));
    }

    void beat() {
        if (!isActive()) {
            return;
        }
        if (reign != null) {
            reign.beat();
        } else if (admitted && nextElection.hasPassed()) {
            nextElection = afterTimeouts(1, 1.33);
            setLeader(null);
            Election.afterTimeout(this);
        }
    }

    /** A later term ends this member's lead, and its trust in its leader. */
    void hearOfTerm(long term) {
        if (term > log.term) {
            log.term = term;
            stepDown();
        }
    }

    /** Returns false if that leader's term is over. */
    boolean follow(Member leader, long term, boolean asVoter) {
        if (term < log.term || term < log.promised.term()) {
            return false;
        }
        hearOfTerm(term);
        setLeader(leader.nodeId());
        admitted |= asVoter;
        trustInLeader = group.model.deadline(host.electionTimeout);
        nextElection = afterTimeouts(1, 1.33);
        return true;
    }

    /** Takes and syncs entries from a leader. Returns false if its log lacks the point that they follow. */
    boolean accept(LogPoint previous, List<Entry> entries) {
        if (!log.has(previous)) {
            return false;
        }
        for (Entry entry : entries) {
            if (!log.has(entry.point())) {
                if (entry.index() <= committedIndex) {
                    group.violate(nodeId() + " is told to replace its committed entry " + entry.index());
                    return false;
                }
                log.dropAfter(entry.index() - 1);
                log.append(entry);
            }
        }
        log.syncedIndex = log.last().index();
        return true;
    }

    void skipTo(MemberLog.Trim trim) {
        if (!log.has(trim.point())) {
            log.skipTo(trim);
            log.syncedIndex = log.last().index();
            committedIndex = log.trimmedIndex();
            applier.wake();
        }
    }

    void commit(long index) {
        while (committedIndex < index) {
            group.committed(log.at(++committedIndex));
        }
        applier.wake();
    }

    void lead(long term) {
        group.elected(this, term);
        admitted = true;
        setLeader(nodeId());
        reign = new Reign(this, term);
        lastReign = reign;
        reign.begin();
    }

    void stepDown() {
        if (reign != null) {
            reign.end();
            reign = null;
        }
        nextElection = afterTimeouts(1, 1.33);
        setLeader(null);
    }

    private void setLeader(String nodeId) {
        if (nodeId == null ? leaderId != null : !nodeId.equals(leaderId)) {
            leaderId = nodeId;
            leadersSeen += nodeId == null ? 0 : 1;
            changed();
        }
    }

    void changed() {
        if (running) {
            host.tell(onChange);
        }
    }

    void stop() {
        if (running) {
            long unsynced = log.last().index() - log.syncedIndex;
            log.dropAfter(log.syncedIndex + group.model.random().nextLong(unsynced + 1));
            log.syncedIndex = log.last().index();
            running = false;
            stepDown();
            group.remove(this);
        }
    }
}
