package dev.larch.cluster.raft;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.consensus.EntryBudget;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.cluster.consensus.Logged;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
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
public final class RatisGroups implements ConsensusGroups {
    private static final Logger LOG = LoggerFactory.getLogger(RatisGroups.class);

    private final Path folder;
    private final NodeCalls calls;
    private final EntryBudget budget;
    private final RaftServer server;
    private final DiskThreads disk;
    private final Map<String, RatisGroup.Parts> parts = new ConcurrentHashMap<>();
    private final Map<String, MemberGate> gates = new ConcurrentHashMap<>();

    public RatisGroups(Path folder, NodeCalls calls, Duration electionTimeout) {
        this(folder, calls, electionTimeout, RaftTuning.budgetOfHeap());
    }

    RatisGroups(Path folder, NodeCalls calls, Duration electionTimeout, EntryBudget budget) {
        this.folder = folder;
        this.calls = calls;
        this.budget = budget;
        this.disk = new DiskThreads(calls.scheduler(), "log", 8);
        this.server = startServer(electionTimeout);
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

    /** Null unless the group's member here is connected. */
    @Nullable
    MemberGate gateOf(String group) {
        return gates.get(group);
    }

    private RatisGroup.Parts partsOf(String group) {
        return Objects.requireNonNull(parts.get(group), "the group is closed");
    }

    @Override
    public ConsensusGroup found(String group, int priority, Runnable onChange) {
        return start(group, List.of(RatisGroup.peer(calls.localNodeId(), priority)), Promises.NOTHING, onChange);
    }

    @Override
    public ConsensusGroup open(String group, boolean ofFirstRelease, Runnable onChange) {
        Promises promises = disk.call(
                () -> LogInspection.of(folderOf(group), ofFirstRelease).repair());
        return start(group, List.of(), promises, onChange);
    }

    @Override
    public ConsensusGroup startOver(String group, LogPoint released, Runnable onChange) {
        Promises promises = new Promises(released.term(), Promises.NONE, released.index(), Promises.NONE);
        return start(group, List.of(), promises, onChange);
    }

    private ConsensusGroup start(String group, List<RaftPeer> peers, Promises promises, Runnable onChange) {
        RaftGroupId groupId = raftId(group);
        GroupFolder files = folderOf(group);
        boolean isNew = !Files.exists(files.root());
        TrimMark mark = new TrimMark(files.root());
        PromiseKeeper keeper = new PromiseKeeper(files, promises);
        ClientId client = ClientId.randomId();
        MemberMachine machine = new MemberMachine(mark, keeper, client, onChange);
        RatisGroup.Parts made = new RatisGroup.Parts(files, mark, keeper, client, machine, new ConcurrentHashMap<>());
        parts.put(group, made);
        try {
            return disk.call(() -> {
                server.groupManagement(GroupManagementRequest.newAdd(
                        ClientId.randomId(), server.getId(), 0, RaftGroup.valueOf(groupId, peers), isNew));
                if (isNew) {
                    IOUtils.fsync(folder, true);
                }
                RaftServer.Division division = server.getDivision(groupId);
                LogWriterWatch.watch(division, calls.essential());
                MemberGate gate = new MemberGate(division, keeper, mark);
                machine.started(division.getRaftLog());
                return new RatisGroup(division, made, disk, () -> gates.put(group, gate), () -> stop(group, made));
            });
        } catch (RuntimeException failure) {
            stop(group, made);
            throw ErrorCode.TRANSLOG_CORRUPTED.error(
                    "cannot open the replicated log in [" + files.root() + "]: " + failure.getMessage(), failure);
        }
    }

    private void stop(String group, RatisGroup.Parts stopped) {
        if (parts.get(group) != stopped) {
            return;
        }
        gates.remove(group);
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

    @Override
    public long salvage(String group, Consumer<Logged> reader) {
        GroupFolder files = folderOf(group);
        AtomicLong highestTerm = new AtomicLong();
        try {
            for (Segment segment : files.segments()) {
                segment.read(entry -> {
                    highestTerm.accumulateAndGet(entry.getTerm(), Math::max);
                    reader.accept(MemberMachine.logged(entry, null));
                });
            }
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot read the replicated log in [" + files.root() + "]", failure);
        }
        try {
            return Math.max(highestTerm.get(), files.readVote().term());
        } catch (IOException failure) {
            LOG.warn("Going by the terms of the entries in [{}]: {}", files.root(), failure.getMessage());
            return highestTerm.get();
        }
    }

    @Override
    public List<String> stored() {
        return DurableFiles.list(folder);
    }

    @Override
    public void delete(String group) {
        assert !parts.containsKey(group) : "a running member is deleted";
        disk.run(() -> DurableFiles.delete(folderOf(group).root()));
    }

    @Override
    public EntryBudget budget() {
        return budget;
    }

    private static RaftGroupId raftId(String group) {
        return RaftGroupId.valueOf(UUID.fromString(group));
    }

    GroupFolder folderOf(String group) {
        return new GroupFolder(folder.resolve(group));
    }

    @Override
    public void close() {
        gates.clear();
        disk.call(() -> {
            server.close();
            return true;
        });
        parts.values().forEach(closed -> closed.keeper().close());
    }
}
