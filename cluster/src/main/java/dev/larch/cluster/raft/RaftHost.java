package dev.larch.cluster.raft;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.GroupManagementRequest;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's Ratis server, with its members of all groups. */
public final class RaftHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RaftHost.class);
    private static final Duration FOUNDING_WAIT = Duration.ofSeconds(30);
    private static final Duration RELEASE_WAIT = Duration.ofSeconds(5);
    private static final Duration CHECK_PAUSE = Duration.ofMillis(2);

    private final Path folder;
    private final NodeCalls calls;
    private final LongSupplier logRetention;
    private final EntryBudget budget;
    private final RaftServer server;
    private final DiskThreads disk = new DiskThreads(Scheduler.system(), "log", 8);
    private final StepRunner steps = new StepRunner();
    private final GroupWatch watch = new GroupWatch();
    private final Map<String, GroupMember.Parts> parts = new ConcurrentHashMap<>();
    private final Map<String, GroupMember> members = new ConcurrentHashMap<>();

    public RaftHost(Path folder, NodeCalls calls, Duration electionTimeout, LongSupplier logRetention) {
        this(
                folder,
                calls,
                electionTimeout,
                logRetention,
                EntryBudget.ofHeap(Runtime.getRuntime().maxMemory()));
    }

    RaftHost(Path folder, NodeCalls calls, Duration electionTimeout, LongSupplier logRetention, EntryBudget budget) {
        this.budget = budget;
        this.folder = folder;
        this.calls = calls;
        this.logRetention = logRetention;
        this.server = startServer(electionTimeout);
        GroupCalls.answerFor(members, calls);
    }

    private RaftServer startServer(Duration electionTimeout) {
        RaftProperties properties = RaftTuning.properties(electionTimeout);
        RaftRpc rpc = new RaftRpc(
                calls,
                this::gateOf,
                (group, appender) ->
                        partsOf(group).appenders().put(appender.getFollowerId().toString(), appender));
        try {
            // Ratis would open every group that it finds. The owners open theirs, so it is shown the folder afterwards.
            RaftServerConfigKeys.setStorageDir(
                    properties, List.of(folder.resolve("none").toFile()));
            RaftServer started = RaftServer.newBuilder()
                    .setServerId(RaftPeerId.valueOf(calls.localNodeId()))
                    .setProperties(properties)
                    .setThreadGroup(calls.essential().newGroup("larch-raft"))
                    .setParameters(RaftRpcType.parameters(rpc))
                    .setStateMachineRegistry(
                            group -> partsOf(group.getUuid().toString()).machine())
                    .build();
            DurableFiles.createFolder(folder);
            RaftServerConfigKeys.setStorageDir(properties, List.of(folder.toFile()));
            started.start();
            return started;
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot start the replicated logs in [" + folder + "]", failure);
        }
    }

    /** Null unless the group's member here has fully started. */
    private @Nullable MemberGate gateOf(String group) {
        GroupMember member = members.get(group);
        return member == null ? null : member.gate();
    }

    private GroupMember.Parts partsOf(String group) {
        return Objects.requireNonNull(parts.get(group), "the group is closed");
    }

    /**
     * Prepares a group of which this node is the only voter and the leader. It counts only from {@link
     * GroupMember#takeOver} on; until then a restart removes it.
     *
     * @param home the folder for the member's {@link GroupFile}
     * @param onChange runs when the leader or the voters may have changed; it must not block
     */
    public GroupMember found(Path home, GroupIdentity identity, Runnable onChange) {
        List<RaftPeer> founder = List.of(Voters.peer(calls.localNodeId(), Voters.WITH_DATA));
        GroupMember member =
                start(home, GroupFile.withoutData(identity), founder, Promises.NOTHING, onChange, () -> {});
        member.leadership().campaign(0);
        Deadline deadline = Deadline.after(FOUNDING_WAIT);
        while (!member.leadership().isLeading()) {
            if (deadline.hasPassed() || !member.isRunning()) {
                abandon(identity.id());
                throw ErrorCode.IO.error("a new replicated log in [" + folder + "] did not start");
            }
            Futures.sleep(CHECK_PAUSE);
        }
        return member;
    }

    /** Opens the member that a {@link GroupFile} in the folder stands for, unless it may have forgotten anything. */
    public GroupMember open(Path home, GroupFile file, Runnable onChange) {
        boolean isOld = GroupFile.isOfFirstFormat(home);
        Promises promises = disk.call(
                () -> LogInspection.of(folderOf(file.identity().id()), isOld).repair());
        return start(home, file, List.of(), promises, onChange, () -> {
            if (isOld) {
                file.write(home);
            }
        });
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
        Promises promises = new Promises(released.term(), Promises.NONE, released.index(), Promises.NONE);
        GroupMember member = start(home, file, List.of(), promises, onChange, () -> file.write(home));
        others(nodes).forEach(node -> calls.send(node, new GroupCalls.Announce(group)));
        return member;
    }

    /**
     * Applies all that a closed member has logged, committed or not, as far as it can be read, and checkpoints. It is
     * for a group that has lost its majority for good. Returns a term above any that the member has seen.
     */
    public <E, R> long salvage(GroupFile file, StateMachine<E, R> target) {
        return disk.call(new Salvage<>(folderOf(file.identity().id()), file, target, steps)::run);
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
        return first.completeOnTimeout(Optional.empty(), RELEASE_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                .join()
                .orElse(null);
    }

    private Stream<String> others(Collection<String> nodes) {
        return nodes.stream().filter(node -> !node.equals(calls.localNodeId()));
    }

    private GroupMember start(
            Path home, GroupFile file, List<RaftPeer> peers, Promises promises, Runnable onChange, Runnable onStarted) {
        String group = file.identity().id();
        RaftGroupId groupId = raftId(group);
        Path root = folderOf(group).root();
        boolean isNew = !Files.exists(root);
        TrimMark mark = new TrimMark(root);
        PromiseKeeper keeper = new PromiseKeeper(folderOf(group), promises);
        GroupMember.Parts made = new GroupMember.Parts(
                mark,
                keeper,
                new MemberMachine(mark, keeper, onChange),
                new ConcurrentHashMap<>(),
                isNew ? promises.index() : -1,
                onChange);
        parts.put(group, made);
        try {
            return disk.call(() -> {
                server.groupManagement(GroupManagementRequest.newAdd(
                        ClientId.randomId(), server.getId(), 0, RaftGroup.valueOf(groupId, peers), isNew));
                if (isNew) {
                    IOUtils.fsync(folder, true);
                }
                LogWriterWatch.watch(server.getDivision(groupId), calls.essential());
                onStarted.run();
                GroupMember member = new GroupMember(this, home, file, server.getDivision(groupId), made);
                members.put(group, member);
                watch.opened(home, member, made);
                return member;
            });
        } catch (RuntimeException failure) {
            close(group);
            throw ErrorCode.TRANSLOG_CORRUPTED.error(
                    "cannot open the replicated log in [" + root + "]: " + failure.getMessage(), failure);
        }
    }

    void close(String group) {
        members.remove(group);
        watch.closed(group);
        if (parts.containsKey(group)) {
            disk.run(() -> {
                try {
                    server.groupManagement(GroupManagementRequest.newRemove(
                            ClientId.randomId(), server.getId(), 0, raftId(group), false, false));
                } catch (IOException failure) {
                    LOG.debug("Group {} was not running", group, failure);
                }
            });
            Optional.ofNullable(parts.remove(group))
                    .ifPresent(closed -> closed.keeper().close());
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
        disk.run(() -> DurableFiles.delete(folderOf(group).root()));
    }

    /** Deletes the logs that the {@link GroupFile}s in these folders do not name. No group may be open yet. */
    public void removeLeftovers(List<Path> homes) {
        Set<String> leftovers = new HashSet<>(DurableFiles.list(folder));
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
        leftovers.forEach(group -> DurableFiles.delete(folderOf(group).root()));
    }

    /** Starts elections in the groups that a node has led, now that its process is known to be gone. */
    public void nodeDown(String nodeId) {
        for (GroupMember member : members.values()) {
            String leader = member.leadership().leaderId();
            if (leader == null ? member.voters().all().contains(nodeId) : leader.equals(nodeId)) {
                Thread.startVirtualThread(() -> member.leadership().replaceLostLeader(nodeId, member::status));
            }
        }
    }

    public GroupFigures figures() {
        return watch.read();
    }

    private static RaftGroupId raftId(String group) {
        return RaftGroupId.valueOf(UUID.fromString(group));
    }

    GroupFolder folderOf(String group) {
        return new GroupFolder(folder.resolve(group));
    }

    long entryLimit() {
        return budget.shareOf(members.size());
    }

    boolean isFarOverBudget() {
        return budget.isFarExceededBy(
                members.values().stream().mapToLong(GroupMember::entries).sum());
    }

    NodeCalls calls() {
        return calls;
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

    @Override
    public void close() {
        members.clear();
        disk.call(() -> {
            server.close();
            return true;
        });
        parts.values().forEach(closed -> closed.keeper().close());
    }
}
