package dev.larch.cluster.raft;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a member's files against its {@link Promises} before Ratis sees them. What is wrong within the promises is
 * damage, and the files stay as they are. What is wrong beyond them was cut short by a crash, and can be dropped.
 */
final class LogInspection {
    private static final Logger LOG = LoggerFactory.getLogger(LogInspection.class);

    private final GroupFolder folder;
    private final TrimMark mark;
    private final List<Kept> kept = new ArrayList<>();
    private final List<Segment> dropped = new ArrayList<>();
    private Promises promises = Promises.NOTHING;
    private byte[] voters = new byte[0];
    private boolean votersAreLogged;
    private long lastIndex;

    /** Why the log goes no further, if there is more in its folder. */
    private @Nullable String flaw;

    private record Kept(Segment segment, Segment.Content content) {}

    private LogInspection(GroupFolder folder) {
        this.folder = folder;
        this.mark = new TrimMark(folder.root());
    }

    /**
     * Changes nothing, and throws if the member may have forgotten an entry, a term or a vote.
     *
     * @param mayLackPromises whether the folder can be from a release that kept none
     */
    static LogInspection of(GroupFolder folder, boolean mayLackPromises) {
        LogInspection inspection = new LogInspection(folder);
        try {
            inspection.inspect(mayLackPromises);
            return inspection;
        } catch (IOException failure) {
            throw ErrorCode.TRANSLOG_CORRUPTED.error(
                    "the replicated log in [" + folder.root() + "] is damaged: " + failure.getMessage(), failure);
        }
    }

    private void inspect(boolean mayLackPromises) throws IOException {
        if (!Files.isDirectory(folder.logFolder())) {
            throw new IOException("its folder is missing");
        }
        Promises stored = Promises.read(folder.root());
        if (stored == null && !mayLackPromises) {
            throw new IOException("[promises], which says how far it must reach, is missing");
        }
        voters = folder.readVoters();
        promises = stored == null ? Promises.NOTHING.withVoters(voters) : stored;
        checkVote();
        mark.reload();
        lastIndex = mark.index();
        for (Segment segment : folder.segments()) {
            follow(segment, stored != null);
        }
        if (lastIndex < promises.index()) {
            throw new IOException("it must reach entry " + promises.index() + ", but "
                    + (flaw == null ? "it ends at entry " + lastIndex : flaw));
        }
        checkVoters();
    }

    /** A term that is too high does no harm: the member only takes no more part in the earlier ones. */
    private void checkVote() throws IOException {
        GroupFolder.Vote vote = folder.readVote();
        if (vote.term() < promises.term()) {
            throw new IOException("[" + GroupFolder.VOTE_FILE + "] has term " + vote.term() + ", but must have reached "
                    + promises.term());
        }
        if (vote.term() == promises.term()
                && promises.vote() != Promises.NONE
                && !promises.withVote(vote.term(), vote.nodeId()).equals(promises)) {
            throw new IOException("[" + GroupFolder.VOTE_FILE + "] has not the vote that was given in that term");
        }
    }

    private void follow(Segment segment, boolean hasPromises) throws IOException {
        if (segment.lastIndex() <= mark.index()) {
            dropped.add(segment);
            return;
        }
        boolean continues =
                kept.isEmpty() ? segment.firstIndex() <= lastIndex + 1 : segment.firstIndex() == lastIndex + 1;
        if (flaw != null || !continues) {
            flaw = flaw == null ? segment + " does not follow entry " + lastIndex : flaw;
            if (!hasPromises) {
                throw new IOException(flaw);
            }
            dropped.add(segment);
            return;
        }
        Segment.Content content = segment.read(this::lookForVoters);
        checkEnd(segment, content, hasPromises);
        if (content.lastIndex() < Math.max(segment.firstIndex(), mark.index())) {
            dropped.add(segment);
        } else {
            kept.add(new Kept(segment, content));
            lastIndex = content.lastIndex();
        }
    }

    /** A crash can leave anything at the end of the open segment, but a closed one only shorter, by whole entries. */
    private void checkEnd(Segment segment, Segment.Content content, boolean hasPromises) throws IOException {
        boolean canBeCrash;
        if (content.rest() != Segment.Rest.NOTHING) {
            flaw = "entry " + (content.lastIndex() + 1) + " in " + segment + " is unreadable";
            canBeCrash = segment.isOpen() && (hasPromises || content.rest() == Segment.Rest.TORN_ENTRY);
        } else if (!segment.isOpen() && content.lastIndex() < segment.lastIndex()) {
            flaw = segment + " ends at entry " + content.lastIndex();
            canBeCrash = hasPromises;
        } else {
            return;
        }
        if (!canBeCrash) {
            throw new IOException(flaw);
        }
    }

    private void lookForVoters(LogEntryProto entry) {
        votersAreLogged |= entry.hasConfigurationEntry() && Arrays.equals(entry.toByteArray(), voters);
    }

    private void checkVoters() throws IOException {
        if (!votersAreLogged && !promises.withVoters(voters).equals(promises)) {
            throw new IOException("[" + GroupFolder.VOTERS_FILE + "], which names the voters, is missing or altered");
        }
    }

    /** Leaves only whole entries, and syncs them: Ratis takes all that it finds for synced. Returns the promises. */
    Promises repair() throws IOException {
        if (flaw != null) {
            LOG.warn("Dropping the end of the log in [{}], which was never confirmed: {}", folder.root(), flaw);
        }
        dropped.forEach(segment -> DurableFiles.delete(segment.file()));
        for (Kept each : kept) {
            Segment segment = each.segment();
            long last = each.content().lastIndex();
            if (last != segment.lastIndex()) {
                try (FileChannel file = FileChannel.open(segment.file(), StandardOpenOption.WRITE)) {
                    file.truncate(each.content().bytes());
                    file.force(false);
                }
                if (!segment.isOpen() || last < lastIndex) {
                    Files.move(segment.file(), segment.closedAt(last), StandardCopyOption.ATOMIC_MOVE);
                }
            }
        }
        mark.restoreFile();
        folder.syncLogFolder();
        return promises;
    }
}
