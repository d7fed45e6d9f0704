package dev.larch.cluster.raft;

import dev.larch.cluster.disk.DurableFiles;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.lucene.util.IOUtils;

/** Where Ratis keeps the files of one member. */
record GroupFolder(Path root) {
    static final String VOTE_FILE = "raft-meta";
    static final String VOTERS_FILE = "raft-meta.conf";

    /** @param nodeId empty if the member has not voted in the term */
    record Vote(long term, String nodeId) {}

    Path logFolder() {
        return root.resolve("current");
    }

    /** The oldest first. */
    List<Segment> segments() {
        return DurableFiles.list(logFolder()).stream()
                .map(name -> Segment.named(logFolder().resolve(name)))
                .filter(Objects::nonNull)
                .sorted(Comparator.comparingLong(Segment::firstIndex))
                .toList();
    }

    Vote readVote() throws IOException {
        Path file = logFolder().resolve(VOTE_FILE);
        if (!Files.exists(file)) {
            throw new IOException("[" + VOTE_FILE + "], with its term and vote, is missing");
        }
        try (Reader text = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
            Properties stored = new Properties();
            stored.load(text);
            String nodeId = stored.getProperty("votedFor");
            if (nodeId == null) {
                throw new IOException("[" + VOTE_FILE + "] has lost its vote");
            }
            return new Vote(Long.parseLong(stored.getProperty("term")), nodeId);
        } catch (IllegalArgumentException failure) {
            throw new IOException("[" + VOTE_FILE + "] has lost its term", failure);
        }
    }

    /** The last applied entry that names the voters; empty if there is none. */
    byte[] readVoters() throws IOException {
        Path file = logFolder().resolve(VOTERS_FILE);
        return Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
    }

    /** Ratis interrupts its threads, which must not pass for a failure of the disk. */
    void syncLogFolder() throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            IOUtils.fsync(logFolder(), true);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
