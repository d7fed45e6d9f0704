package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.consensus.EntryBudget;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.cluster.consensus.Logged;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The members on one run of a node. */
final class ModelGroups implements ConsensusGroups {
    private static final String LOG_NUMBER = "log";

    private final ModelConsensus model;
    private final Host host;
    private final Path folder;
    private final List<Member> members = new ArrayList<>();
    private boolean closed;

    ModelGroups(ModelConsensus model, Host host, Path folder) {
        this.model = model;
        this.host = host;
        this.folder = folder;
    }

    @Override
    public ConsensusGroup found(String group, int priority, Runnable onChange) {
        return create(group, new MemberLog(Map.of(host.nodeId, priority), MemberLog.START), onChange);
    }

    @Override
    public ConsensusGroup startOver(String group, LogPoint released, Runnable onChange) {
        return create(group, new MemberLog(Map.of(), released), onChange);
    }

    private ConsensusGroup create(String group, MemberLog log, Runnable onChange) {
        assert !Files.exists(fileOf(group)) : "an earlier member of " + group + " is stored";
        DurableFiles.replace(fileOf(group), JsonText.bytes(JsonObject.of(LOG_NUMBER, model.keep(log))));
        return start(group, log, onChange);
    }

    @Override
    public ConsensusGroup open(String group, boolean ofFirstRelease, Runnable onChange) {
        MemberLog log = find(group);
        synchronized (model) {
            if (log == null || !log.hasCaughtUp()) {
                throw ErrorCode.TRANSLOG_CORRUPTED.error(
                        "the replicated log of " + group + " is lost or lacks entries");
            }
            return start(group, log, onChange);
        }
    }

    private ConsensusGroup start(String id, MemberLog log, Runnable onChange) {
        synchronized (model) {
            if (closed) {
                throw ErrorCode.NODE_CLOSED.error("the node's groups are closed");
            }
            Group group = model.group(id);
            Member member = new Member(group, host, log, onChange);
            group.add(member);
            members.removeIf(earlier -> !earlier.isRunning());
            members.add(member);
            return new ModelGroup(member);
        }
    }

    private Path fileOf(String group) {
        return folder.resolve(group).resolve("member.json");
    }

    /** Null if the log is lost, or the file that stands for it is missing or unreadable. */
    private MemberLog find(String group) {
        try {
            JsonObject json = DurableFiles.readJson(fileOf(group));
            MemberLog log =
                    json == null ? null : model.kept(json.fields("member").integer(LOG_NUMBER, -1));
            return log == null || log.lost ? null : log;
        } catch (LarchException _) {
            return null;
        }
    }

    @Override
    public long salvage(String group, Consumer<Logged> reader) {
        MemberLog log = find(group);
        if (log == null) {
            return 0;
        }
        List<Entry> entries;
        long term;
        synchronized (model) {
            entries = log.after(log.trimmedIndex(), Integer.MAX_VALUE);
            term = log.term;
        }
        entries.forEach(entry -> reader.accept(entry.readBy(null)));
        return term;
    }

    @Override
    public List<String> stored() {
        return DurableFiles.list(folder);
    }

    @Override
    public void delete(String group) {
        DurableFiles.delete(folder.resolve(group));
    }

    @Override
    public EntryBudget budget() {
        return model.budget();
    }

    List<Member> running() {
        return members.stream().filter(Member::isRunning).toList();
    }

    void crash() {
        host.crashed = true;
        close();
    }

    @Override
    public void close() {
        synchronized (model) {
            closed = true;
            members.forEach(Member::stop);
        }
    }
}
