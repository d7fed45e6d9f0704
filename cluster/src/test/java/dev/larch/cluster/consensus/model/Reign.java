package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.common.concurrent.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;

/** One term of a leader: it appends and commits entries, changes the voters, and hands over. */
final class Reign {
    private static final Duration LONGEST_SYNC = Duration.ofMillis(5);

    final long term;

    private final Member leader;
    private final MemberLog log;
    private final ModelConsensus model;
    private final Duration patience;
    private final Map<String, Feed> feeds = new TreeMap<>();
    private final NavigableMap<Long, Runnable> doubtsByIndex = new TreeMap<>();
    private boolean syncing;
    private Change change;
    private Succession succession;

    private record Change(Map<String, Integer> wanted, Deadline toCatchUp, CompletableFuture<Boolean> result) {}

    private record Succession(String nodeId, Deadline deadline, CompletableFuture<Boolean> result) {}

    Reign(Member leader, long term) {
        this.term = term;
        this.leader = leader;
        this.log = leader.log;
        this.model = leader.group.model;
        this.patience = model.between(leader.host.electionTimeout, 1.33, 2.5);
    }

    void begin() {
        appendVoters(log.voters().current(), log.voters().previous());
    }

    boolean isReady() {
        return leader.applier.applied().term() == term;
    }

    /** Null if this leader does not send to the node. */
    Feed feedOf(String nodeId) {
        return feeds.get(nodeId);
    }

    boolean feeds(String nodeId, Feed feed) {
        return leader.reign == this && feeds.get(nodeId) == feed;
    }

    boolean hasRemoved(Member other) {
        return isSettled()
                && !feeds.containsKey(other.nodeId())
                && other.log.last().index() < log.voters().index();
    }

    private boolean isSettled() {
        return log.voters().previous().isEmpty() && log.voters().index() <= leader.committedIndex;
    }

    boolean append(byte[] frame, long serial, Runnable onDoubt) {
        if (!isReady() || succession != null) {
            return false;
        }
        doubtsByIndex.put(nextPoint().index(), onDoubt);
        append(new Entry(nextPoint(), frame, null, leader, serial));
        return true;
    }

    private void appendVoters(Map<String, Integer> current, Map<String, Integer> previous) {
        Configuration voters = new Configuration(current, previous, nextPoint().index());
        append(new Entry(nextPoint(), null, voters, leader, ConsensusGroup.NO_SERIAL));
    }

    private LogPoint nextPoint() {
        return new LogPoint(term, log.last().index() + 1);
    }

    private void append(Entry entry) {
        log.append(entry);
        if (entry.voters() != null) {
            adjustFeeds();
        }
        feeds.values().forEach(Feed::send);
        if (!syncing) {
            syncing = true;
            model.after(model.between(LONGEST_SYNC, 0, 1), this::synced);
        }
    }

    private void synced() {
        syncing = false;
        if (leader.reign == this) {
            log.syncedIndex = log.last().index();
            advance();
        }
    }

    private void adjustFeeds() {
        Set<String> followers = log.voters().all();
        if (change != null) {
            followers.addAll(change.wanted().keySet());
        }
        followers.remove(leader.nodeId());
        feeds.keySet().retainAll(followers);
        followers.forEach(nodeId -> feeds.computeIfAbsent(nodeId, _ -> new Feed(this, leader, nodeId)));
    }

    /** Does what the followers' progress allows. */
    void advance() {
        commitWhatAMajorityHas();
        if (log.voters().index() <= leader.committedIndex) {
            advanceChange();
        }
        if (succession != null && hasAll(succession.nodeId())) {
            Member successor = leader.group.reach(leader, succession.nodeId());
            if (successor != null) {
                Election.force(successor);
            }
        }
    }

    private void commitWhatAMajorityHas() {
        for (long index = log.syncedIndex;
                index > leader.committedIndex && log.at(index).term() == term;
                index--) {
            Set<String> holders = new TreeSet<>(Set.of(leader.nodeId()));
            for (Map.Entry<String, Feed> feed : feeds.entrySet()) {
                if (feed.getValue().syncedIndex >= index) {
                    holders.add(feed.getKey());
                }
            }
            if (log.voters().isMajority(holders)) {
                leader.commit(index);
                doubtsByIndex.headMap(index, true).clear();
            }
        }
    }

    private boolean hasAll(String nodeId) {
        Feed feed = feeds.get(nodeId);
        return feed != null && feed.syncedIndex == log.last().index();
    }

    CompletableFuture<Boolean> changeVoters(Map<String, Integer> wanted) {
        if (!isReady() || !isSettled() || change != null || succession != null) {
            return CompletableFuture.completedFuture(false);
        }
        CompletableFuture<Boolean> result = new CompletableFuture<>();
        change = new Change(new TreeMap<>(wanted), model.deadline(leader.host.electionTimeout.multipliedBy(3)), result);
        adjustFeeds();
        feeds.values().forEach(Feed::send);
        advanceChange();
        return result;
    }

    /** Newcomers catch up; then the old and the new voters decide together; then the new ones do alone. */
    private void advanceChange() {
        Configuration voters = log.voters();
        if (!voters.previous().isEmpty()) {
            appendVoters(voters.current(), Map.of());
        } else if (change == null) {
            return;
        } else if (change.wanted().equals(voters.current())) {
            endChange(true);
        } else if (change.wanted().keySet().stream().allMatch(this::mayVote)) {
            appendVoters(change.wanted(), voters.current());
        } else if (change.toCatchUp().hasPassed()) {
            endChange(false);
        }
    }

    private boolean mayVote(String nodeId) {
        Feed feed = feeds.get(nodeId);
        return log.voters().current().containsKey(nodeId)
                || (feed.hasAcceptedEntries && feed.syncedIndex >= log.voters().index());
    }

    private void endChange(boolean committed) {
        CompletableFuture<Boolean> result = change.result();
        leader.host.tell(() -> result.complete(committed));
        change = null;
        adjustFeeds();
    }

    /** Completes when this member no longer leads, or has given the attempt up. */
    CompletableFuture<Boolean> handOver(String nodeId, Duration timeout) {
        Map<String, Integer> voters = log.voters().current();
        int priority = voters.getOrDefault(nodeId, -1);
        if (!isReady()
                || !isSettled()
                || change != null
                || succession != null
                || !feeds.containsKey(nodeId)
                || voters.values().stream().anyMatch(other -> other > priority)) {
            return CompletableFuture.completedFuture(false);
        }
        succession = new Succession(nodeId, model.deadline(timeout), new CompletableFuture<>());
        feeds.get(nodeId).send();
        return succession.result();
    }

    private void endSuccession() {
        CompletableFuture<Boolean> result = succession.result();
        leader.host.tell(() -> result.complete(leader.reign != this));
        succession = null;
    }

    void beat() {
        if (succession != null && succession.deadline().hasPassed()) {
            endSuccession();
        }
        if (!hearsFromAMajority()) {
            leader.stepDown();
            return;
        }
        for (Feed feed : List.copyOf(feeds.values())) {
            if (leader.reign == this) {
                feed.beat();
            }
        }
        if (leader.reign == this) {
            advance();
            yieldToHigherPriority();
        }
    }

    private boolean hearsFromAMajority() {
        Set<String> heard = new TreeSet<>(Set.of(leader.nodeId()));
        feeds.forEach((nodeId, feed) -> {
            if (feed.silence().compareTo(patience) < 0) {
                heard.add(nodeId);
            }
        });
        return log.voters().isMajority(heard);
    }

    private void yieldToHigherPriority() {
        Map<String, Integer> voters = log.voters().current();
        voters.forEach((nodeId, priority) -> {
            if (priority > voters.get(leader.nodeId())
                    && hasAll(nodeId)
                    && leader.group.converse(leader, nodeId) != null) {
                var _ = handOver(nodeId, leader.host.electionTimeout);
            }
        });
    }

    void end() {
        doubtsByIndex.values().forEach(leader.host::tell);
        doubtsByIndex.clear();
        if (change != null) {
            endChange(false);
        }
        if (succession != null) {
            endSuccession();
        }
    }
}
