package dev.larch.cluster.group;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.FollowerProgress;
import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Who leads a group: finding out for certain, and helping it to a good leader sooner than its timeouts would. */
public final class Leadership {

    private static final Duration ANSWER_WAIT = Duration.ofSeconds(1);
    private static final Duration TRANSFER_WAIT = Duration.ofSeconds(3);
    private static final Duration ELECTION_PAUSE = Duration.ofMillis(200);
    private static final int ELECTION_ROUNDS = 4;

    private final ConsensusGroup group;
    private final String groupId;
    private final NodeCalls calls;
    private final Scheduler scheduler;
    private final AtomicBoolean handingOver = new AtomicBoolean();

    Leadership(ConsensusGroup group, String groupId, NodeCalls calls, Scheduler scheduler) {
        this.group = group;
        this.groupId = groupId;
        this.calls = calls;
        this.scheduler = scheduler;
    }

    public boolean isLeading() {
        return group.readyTerm() > 0;
    }

    /** An index that every acknowledged entry is at or below; empty if no leader can vouch for one just now. */
    OptionalLong findReadIndex() {
        String leader = group.leaderId();
        if (leader == null) {
            return OptionalLong.empty();
        }
        Optional<Long> index = leader.equals(calls.localNodeId())
                ? readIndex(leader)
                : orElse(
                                calls.send(leader, new GroupCalls.AskReadIndex(groupId, calls.localNodeId())),
                                Optional.<Long>empty())
                        .join();
        return index.map(OptionalLong::of).orElseGet(OptionalLong::empty);
    }

    /**
     * Ratis's own read index skips the check of leadership while nothing new is committed, so a leader that was paused
     * could serve old data. This one checks each time.
     */
    Optional<Long> readIndex(String reader) {
        long term = group.readyTerm();
        long index = group.committedIndex();
        FollowerProgress follower = group.follower(reader);
        if (follower != null && follower.committedIndex() < index) {
            group.announceCommit(reader);
        }
        return term > 0 && isUnchallenged(term) ? Optional.of(index) : Optional.empty();
    }

    /** Whether a majority has seen no later term, so that no other leader has committed anything before this call. */
    boolean isUnchallenged(long term) {
        Configuration configuration = group.configuration();
        Set<String> confirmed = ConcurrentHashMap.newKeySet();
        confirmed.add(calls.localNodeId());
        CompletableFuture<Boolean> majority = new CompletableFuture<>();
        CompletableFuture<?>[] answers = askOthers(configuration.all()).entrySet().stream()
                .map(asked -> asked.getValue().thenAccept(status -> {
                    if (status.running() && status.term() <= term) {
                        confirmed.add(asked.getKey());
                    }
                    if (configuration.isMajority(confirmed)) {
                        majority.complete(true);
                    }
                }))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(answers).thenRun(() -> majority.complete(configuration.isMajority(confirmed)));
        return majority.join() && group.readyTerm() == term;
    }

    /** The last index that a follower has confirmed to this member while it led. */
    long syncedIndexOf(String follower) {
        FollowerProgress progress = group.follower(follower);
        return progress == null ? ConsensusGroup.NO_INDEX : progress.syncedIndex();
    }

    /**
     * The leader's process is known to be gone, so the best of the others calls an election without waiting. The last
     * entries may still be arriving, so that each takes another for the best; it is therefore tried a few times.
     */
    void replaceLostLeader(String lost, Supplier<GroupCalls.Status> own) {
        for (int round = 0; round < ELECTION_ROUNDS; round++) {
            String leader = group.leaderId();
            Optional<String> best =
                    leader == null || leader.equals(lost) ? campaignIfBest(own.get()) : Optional.empty();
            if (best.isEmpty() || best.get().equals(calls.localNodeId())) {
                return;
            }
            calls.send(best.get(), new GroupCalls.Campaign(groupId));
            scheduler.sleep(ELECTION_PAUSE);
        }
    }

    /** Returns the best member; none if there is a leader, an election, or no majority. */
    Optional<String> campaignIfBest(GroupCalls.Status own) {
        Configuration configuration = group.configuration();
        Map<String, GroupCalls.Status> alive = new HashMap<>(Map.of(calls.localNodeId(), own));
        askOthers(configuration.all()).forEach((node, status) -> alive.put(node, status.join()));
        alive.values().removeIf(status -> !status.running());
        if (alive.values().stream().anyMatch(status -> status.leader() || status.term() > own.term())
                || !configuration.isMajority(alive.keySet())) {
            return Optional.empty();
        }
        Optional<String> best = configuration.current().keySet().stream()
                .filter(alive::containsKey)
                .max(Comparator.comparing(
                                (String node) -> alive.getOrDefault(node, own).last())
                        .thenComparingInt(node -> configuration.current().getOrDefault(node, Voters.WITNESS))
                        .thenComparingInt(node -> (groupId + node).hashCode() * 0x9E3779B9));
        if (best.equals(Optional.of(calls.localNodeId()))) {
            group.campaign(own.term());
        }
        return best;
    }

    /** A leader without data can serve nobody, so it hands over to a member with data, if possible the given one. */
    public void handOverIfLogOnly(@Nullable String preferred) {
        if (group.isAttached() || !isLeading() || !handingOver.compareAndSet(false, true)) {
            return;
        }
        try {
            Map<String, Integer> voters = group.configuration().current();
            int highest =
                    voters.values().stream().max(Comparator.naturalOrder()).orElse(Voters.WITNESS);
            List<String> eligible = voters.entrySet().stream()
                    .filter(voter -> voter.getValue() == highest)
                    .map(Map.Entry::getKey)
                    .toList();
            askOthers(eligible).entrySet().stream()
                    .filter(asked -> asked.getValue().join().attached())
                    .map(Map.Entry::getKey)
                    .max(Comparator.comparing(node -> node.equals(preferred)))
                    .ifPresent(this::handOver);
        } finally {
            handingOver.set(false);
        }
    }

    /** Makes another voter of the highest priority the leader, if it can catch up in time. */
    public void handOver(String nodeId) {
        group.handOver(nodeId, TRANSFER_WAIT);
    }

    private Map<String, CompletableFuture<GroupCalls.Status>> askOthers(Collection<String> nodes) {
        Map<String, CompletableFuture<GroupCalls.Status>> answers = new HashMap<>();
        for (String node : nodes) {
            if (!node.equals(calls.localNodeId())) {
                answers.put(node, statusOf(node));
            }
        }
        return answers;
    }

    /** It never fails: a node that does not answer in time counts as absent. */
    CompletableFuture<GroupCalls.Status> statusOf(String nodeId) {
        return orElse(calls.send(nodeId, new GroupCalls.AskStatus(groupId)), GroupCalls.Status.ABSENT);
    }

    private <T> CompletableFuture<T> orElse(CompletableFuture<T> answer, T fallback) {
        return scheduler.completeOnTimeout(answer.exceptionally(_ -> fallback), fallback, ANSWER_WAIT);
    }
}
