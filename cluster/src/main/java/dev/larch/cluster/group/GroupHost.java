package dev.larch.cluster.group;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's members of all consensus groups. It decides when a member's log may be made and deleted. */
public final class GroupHost {
    private static final Logger LOG = LoggerFactory.getLogger(GroupHost.class);
    private static final Duration FOUNDING_WAIT = Duration.ofSeconds(30);
    private static final Duration RELEASE_WAIT = Duration.ofSeconds(5);
    private static final Duration CHECK_PAUSE = Duration.ofMillis(2);

    private final ConsensusGroups groups;
    private final NodeCalls calls;
    private final Scheduler scheduler;
    private final RandomGenerator random;
    private final LongSupplier logRetention;
    private final DiskThreads disk;
    private final StepRunner steps;
    private final GroupWatch watch = new GroupWatch();
    private final Map<String, GroupMember> members = new ConcurrentHashMap<>();

    public GroupHost(ConsensusGroups groups, NodeCalls calls, RandomGenerator random, LongSupplier logRetention) {
        this.groups = groups;
        this.calls = calls;
        this.scheduler = calls.scheduler();
        this.disk = new DiskThreads(scheduler, "group", 8);
        this.steps = new StepRunner(scheduler);
        this.random = random;
        this.logRetention = logRetention;
        GroupCalls.answerFor(members, calls);
    }

    /**
     * Prepares a group of which this node is the only voter and the leader. It counts only from {@link
     * GroupMember#takeOver} on; until then a restart removes it.
     *
     * @param home the folder for the member's {@link GroupFile}
     * @param term the first that entries get
     * @param onChange runs when the leader or the voters may have changed; it must not block
     */
    public GroupMember found(Path home, long generation, long term, Runnable onChange) {
        GroupIdentity identity = GroupIdentity.create(random, generation, term);
        ConsensusGroup group = groups.found(identity.id(), Voters.WITH_DATA, onChange);
        GroupMember member = start(home, GroupFile.withoutData(identity), group, ConsensusGroup.NO_INDEX, onChange);
        group.campaign(0);
        Deadline deadline = scheduler.deadline(FOUNDING_WAIT);
        while (!member.leadership().isLeading()) {
            if (deadline.hasPassed() || !member.isRunning()) {
                abandon(identity.id());
                throw ErrorCode.IO.error("a new replicated log for [" + home + "] did not start");
            }
            scheduler.sleep(CHECK_PAUSE);
        }
        return member;
    }

    /** Opens the member that a {@link GroupFile} in the folder stands for, unless it may have forgotten anything. */
    public GroupMember open(Path home, GroupFile file, Runnable onChange) {
        boolean isOld = GroupFile.isOfFirstFormat(home);
        ConsensusGroup group = groups.open(file.identity().id(), isOld, onChange);
        if (isOld) {
            writeOrClose(home, file, group);
        }
        return start(home, file, group, ConsensusGroup.NO_INDEX, onChange);
    }

    /**
     * Starts over with an empty log, and waits to be added. Returns null if none of the nodes leads the group just now,
     * in which case nothing has changed.
     *
     * @param earlier what this node had of the group, if its checkpoint is to be kept
     */
    public @Nullable GroupMember join(
            Path home, String group, Collection<String> nodes, @Nullable GroupFile earlier, Runnable onChange) {
        GroupCalls.Released released = askForRelease(group, nodes);
        if (released == null) {
            return null;
        }
        abandon(group);
        GroupFile file = earlier != null && earlier.identity().equals(released.identity())
                ? earlier
                : GroupFile.withoutData(released.identity());
        ConsensusGroup empty = groups.startOver(group, released.point(), onChange);
        writeOrClose(home, file, empty);
        GroupMember member = start(home, file, empty, released.point().index(), onChange);
        others(nodes).forEach(node -> calls.send(node, new GroupCalls.Announce(group)));
        return member;
    }

    /**
     * Applies all that a closed member has logged, committed or not, as far as it can be read, and checkpoints. It is
     * for a group that has lost its majority for good. Returns a term above any that the member has seen.
     */
    public <E, R> long salvage(GroupFile file, StateMachine<E, R> target) {
        return disk.call(() -> new Salvage<>(file, target, steps, scheduler).run(groups));
    }

    /** Has the leader make sure that this node is no voter. Returns false if none of the nodes could. */
    public boolean release(String group, Collection<String> nodes) {
        return askForRelease(group, nodes) != null;
    }

    private GroupCalls.@Nullable Released askForRelease(String group, Collection<String> nodes) {
        CompletableFuture<Optional<GroupCalls.Released>> first = new CompletableFuture<>();
        CompletableFuture<?>[] answers = others(nodes)
                .map(node -> calls.send(node, new GroupCalls.Release(group, calls.localNodeId()))
                        .thenAccept(answer -> answer.ifPresent(_ -> first.complete(answer))))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(answers).whenComplete((_, _) -> first.complete(Optional.empty()));
        return scheduler
                .completeOnTimeout(first, Optional.empty(), RELEASE_WAIT)
                .join()
                .orElse(null);
    }

    private Stream<String> others(Collection<String> nodes) {
        return nodes.stream().filter(node -> !node.equals(calls.localNodeId())).sorted();
    }

    private void writeOrClose(Path home, GroupFile file, ConsensusGroup group) {
        try {
            disk.run(() -> file.write(home));
        } catch (RuntimeException failure) {
            group.close();
            throw ErrorCode.TRANSLOG_CORRUPTED.error(
                    "cannot open the replicated log for [" + home + "]: " + failure.getMessage(), failure);
        }
    }

    private GroupMember start(Path home, GroupFile file, ConsensusGroup group, long admittedAfter, Runnable onChange) {
        GroupMember member = new GroupMember(this, home, file, group, admittedAfter, onChange);
        group.connect();
        GroupMember earlier = members.put(file.identity().id(), member);
        assert earlier == null : "two members of " + file.identity() + " run on one node";
        watch.opened(home, member);
        return member;
    }

    void close(String group) {
        GroupMember member = members.remove(group);
        watch.closed(group);
        if (member != null) {
            member.group().close();
        }
    }

    /** Ends this node's membership, and deletes its log. */
    public void discard(Path home, String group) {
        disk.run(() -> GroupFile.delete(home));
        abandon(group);
    }

    /** Deletes a log that no {@link GroupFile} names. */
    public void abandon(String group) {
        close(group);
        groups.delete(group);
    }

    /** Deletes the logs that the {@link GroupFile}s in these folders do not name. No group may be open yet. */
    public void removeLeftovers(List<Path> homes) {
        Set<String> leftovers = new TreeSet<>(groups.stored());
        for (Path home : homes) {
            try {
                GroupFile file = GroupFile.read(home);
                if (file != null) {
                    leftovers.remove(file.identity().id());
                }
            } catch (LarchException unreadable) {
                LOG.warn("Keeping every replicated log: {}", unreadable.reason());
                return;
            }
        }
        leftovers.forEach(groups::delete);
    }

    /** Starts elections in the groups that a node has led, now that its process is known to be gone. */
    public void nodeDown(String nodeId) {
        for (GroupMember member : members.values()) {
            String leader = member.group().leaderId();
            if (leader == null ? member.voters().all().contains(nodeId) : leader.equals(nodeId)) {
                scheduler.start("election", () -> member.leadership().replaceLostLeader(nodeId, member::status));
            }
        }
    }

    public GroupFigures figures() {
        return watch.read();
    }

    long entryLimit() {
        return groups.budget().shareOf(members.size());
    }

    boolean isFarOverBudget() {
        return groups.budget()
                .isFarExceededBy(members.values().stream()
                        .mapToLong(GroupMember::entries)
                        .sum());
    }

    NodeCalls calls() {
        return calls;
    }

    Scheduler scheduler() {
        return scheduler;
    }

    DiskThreads disk() {
        return disk;
    }

    StepRunner steps() {
        return steps;
    }

    long logRetention() {
        return logRetention.getAsLong();
    }
}
